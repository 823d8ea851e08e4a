using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Simulation.Tallies;

/// <summary>Why some samples give no mean, and so neither does any pool that they are part of.</summary>
internal sealed record Refusal(Status Status, ReasonCode Code, string Reason)
{
    /// <summary>Where only the risks are asked for, the lack of a mean needs no reason.</summary>
    public static Refusal NotAsked { get; } = new(Status.Ok, ReasonCode.Unrecorded, "");

    public static Refusal? Of(Estimate? outcome) =>
        outcome is null ? null : new(outcome.Status, outcome.Code ?? ReasonCode.Unrecorded, outcome.Reason ?? "");

    /// <summary>The one to report, whatever their order: a fault of the model, then a missing answer, then the budget.</summary>
    public static Refusal? First(Refusal? left, Refusal? right)
    {
        if (left is null || right is null)
        {
            return left ?? right;
        }

        var order =
            left.Status == right.Status
                ? string.CompareOrdinal(left.Reason, right.Reason)
                : Rank(left.Status) - Rank(right.Status);
        return order <= 0 ? left : right;
    }

    public static Refusal Read(BinaryReader reader) =>
        new((Status)reader.ReadInt32(), ReasonCodes.Parse(reader.ReadString()), reader.ReadString());

    public void Write(BinaryWriter writer)
    {
        writer.Write((int)Status);
        writer.Write(Code.Text());
        writer.Write(Reason);
    }

    public Estimate ToEstimate() => new(Status, this == NotAsked ? null : new(Code, Reason));

    private static int Rank(Status status) =>
        status switch
        {
            Status.Failed => -1,
            Status.Ok => byte.MaxValue,
            _ => (int)status,
        };
}
