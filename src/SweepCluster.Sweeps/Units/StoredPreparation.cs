using SweepCluster.Numerics.Methods;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>What a method's pilots found at a point, so that no other unit runs them again.</summary>
/// <param name="Key">Names all that decides it.</param>
public sealed record StoredPilot(Guid Key, byte[] Design)
{
    /// <summary>Null if the point has had no pilot that is worth keeping.</summary>
    internal static StoredPilot? Of(MethodGroup group, Point point) =>
        group.Requests is [{ Method: IPilotedSampler method } request]
        && method.SavePilots(request.Prepare(point.Analysis), request.Settings) is { } design
            ? new(KeyOf(request, point), design)
            : null;

    internal static Guid KeyOf(MethodRequest request, Point point) =>
        request
            .Method.Options.Aggregate(request.SampleKey(point.Problem.Key, point.Problem.Model), (key, option) =>
                key.With(option.Name, request.Settings.List(option))
            )
            .ToGuid();
}

/// <summary>Looks up the searches and pilots that any sweep has stored. The calls block.</summary>
/// <param name="FindPilot">Gives <see cref="StoredPilot.Design"/>, or null.</param>
public sealed record StoredPreparation(Func<Guid[], IEnumerable<PointSolution>> FindSolutions, Func<Guid, byte[]?> FindPilot)
{
    public static StoredPreparation None { get; } = new(_ => [], _ => null);

    /// <summary>Returns whether the point's pilots were stored, and so need not run.</summary>
    internal bool RestorePilot(MethodGroup group, Point point)
    {
        if (
            group.Requests is not [{ Method: IPilotedSampler method } request]
            || point.Analysis.NoAnswer is not null
            || FindPilot(StoredPilot.KeyOf(request, point)) is not { } design
        )
        {
            return false;
        }

        method.RestorePilots(request.Prepare(point.Analysis), request.Settings, design);
        return true;
    }
}
