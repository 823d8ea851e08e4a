using System.Diagnostics;
using SweepCluster.Sweeps.Grids;

namespace SweepCluster.Sweeps.Units;

/// <summary>The unit of a <see cref="SharedSearch"/> was given up, so the units that waited for it cannot be computed.</summary>
public sealed class MissingSearchException(string title) : Exception($"the unit that was to {title} has been given up");

/// <summary>
/// The units of a grid's <see cref="SharedSearch"/>es. Each stores its result as a pilot does, and the units that have waited for
/// it look that up.
/// </summary>
internal static class SearchUnit
{
    public static List<WorkUnit> AllOf(Grid grid) =>
        [
            .. from search in grid.Searches.Index()
            from index in search.Item.ListIndices()
            select new WorkUnit(search.Item.Name, index, index + 1, PiecePlanner.SecondsPerUnit)
            {
                IsPriced = false,
                SearchPlace = search.Index,
            },
        ];

    /// <summary>Null for a unit of points.</summary>
    public static SharedSearch? SearchOf(Grid grid, WorkUnit unit) =>
        grid.Searches.FirstOrDefault(search => search.Name == unit.Method);

    /// <summary>Looks up the searches that come before a unit, and its own if it has one and another sweep has made it.</summary>
    /// <exception cref="MissingSearchException">One that comes before it is not stored.</exception>
    public static void Restore(Grid grid, WorkUnit unit, StoredPreparation stored)
    {
        var perScenario = grid.Parameters.DrawsPerScenario;
        foreach (var search in grid.Searches)
        {
            var isOwn = search.Name == unit.Method;
            for (var index = unit.FirstPoint / perScenario * perScenario; index < unit.EndPoint; index += perScenario)
            {
                if (search.KeyOf(index) is var key && search.Knows(key) || !grid.ListDraws(index).Any())
                {
                    continue;
                }

                if (stored.FindPilot(key) is { } result)
                {
                    search.Restore(key, result);
                }
                else if (!isOwn && !ReferenceEquals(stored, StoredPreparation.None))
                {
                    throw new MissingSearchException(search.Title);
                }
            }

            if (isOwn)
            {
                return;
            }
        }
    }

    public static UnitOutput Run(Grid grid, SharedSearch search, WorkUnit unit, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var key = search.KeyOf(unit.FirstPoint);
        var result = new StoredPilot(key, search.Save(unit.FirstPoint, cancellation));
        var fit = (search as FittedParameters)?.FitAt(unit.FirstPoint, cancellation);
        return new()
        {
            Pilots = [result],
            Division = new(unit.EndPoint, clock.Elapsed.TotalSeconds, []),
            Profiles = fit is null ? [] : [.. FitProfile.Of(grid, key, fit)],
            Counts = fit is null ? [] : [.. FitCount.Of(key, fit)],
        };
    }

    /// <summary>A direct unit's output, with its draws' weights and what the searches found in the scenarios that it opens.</summary>
    public static UnitOutput WithFindings(Grid grid, UnitOutput output, CancellationToken cancellation)
    {
        var openers = grid.Searches.Count == 0 ? [] : output.Points.Where(point => grid.OpensScenario(point.Index)).ToList();
        return output with
        {
            Points = !grid.HasWeights
                ? output.Points
                :
                [
                    .. output.Points.Select(point =>
                        point with
                        {
                            Weight = grid.WeightOf(point.Index, point.Values, () => grid.Data!.Of(point), cancellation),
                        }
                    ),
                ],
            Fits = grid.Fitted is null ? [] : [.. openers.SelectMany(point => PointFit.Of(grid, point.Index, cancellation))],
            Solutions = grid.Averaged is not { } averaged
                ? output.Solutions
                :
                [
                    .. from point in openers
                    let solution = averaged.SolutionAt(point.Index, cancellation)
                    select PointSolution.Of(point, averaged.KeyOf(point.Index), averaged.Solved, solution),
                ],
        };
    }
}
