using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Units;

/// <summary>
/// Checks a grid's points and splits them into work units, piece by piece, so that work can start after the first piece. That
/// one is a fraction of a second's planning. The others are planned in parallel, in rounds whose pieces take their length from
/// the piece before the round. Every method throws a <see cref="SweepFileException"/> if a point is not allowed, there is none,
/// or there are too many units.
/// </summary>
public static class Planner
{
    private const int MaxUnits = 10_000_000;
    private const int PiecesPerRound = 16;

    /// <summary>The first piece, which is the whole of most sweeps.</summary>
    public static PlanPiece First(SweepDefinition sweep, CancellationToken cancellation) =>
        Pieces(sweep, new(sweep), 0, 1, cancellation).First();

    /// <summary>A <see cref="PlanSurvey"/> with no limit on its time, which is therefore the same on every machine.</summary>
    public static PlanSummary Survey(SweepDefinition sweep, CancellationToken cancellation) =>
        new PlanSurvey(sweep, double.PositiveInfinity).Run(cancellation);

    /// <summary>All the units, in the order of their numbers. Each unpriced point is priced here, and gets its own.</summary>
    internal static IEnumerable<WorkUnit> Split(SweepDefinition sweep, CancellationToken cancellation)
    {
        IEnumerable<WorkUnit> Price(WorkUnit unit) =>
            from listed in sweep.Grid.List(unit.FirstPoint, unit.EndPoint, cancellation)
            let methods = MethodGroup.Of(sweep, unit)
            let point = sweep.Grid.Solved is { } solved ? SolvePricer.Price(solved, listed) : new(listed)
            from priced in methods.UnitsAt(listed.Index, methods.Price(point, new(sweep)))
            select priced;

        return Pieces(sweep, new(sweep), 0, Environment.ProcessorCount, cancellation)
            .SelectMany(piece => piece.Units)
            .SelectMany(unit => unit.IsPriced || unit.SearchPlace is not null ? [unit] : Price(unit));
    }

    internal static void KeepToLimit(long units)
    {
        if (units > MaxUnits)
        {
            const string Fix = "Lower max_events or samples, or split it.";
            throw new SweepFileException(InputCode.OverLimit, null, "the sweep is over the limit of 1e7 work units", Fix);
        }
    }

    /// <summary>The pieces from a grid index on, in order. Enumerating them blocks.</summary>
    /// <param name="total">Of the pieces before that index. Each piece is added to it.</param>
    public static IEnumerable<PlanPiece> Pieces(
        SweepDefinition sweep,
        PlanSummary total,
        long first,
        int threads,
        CancellationToken cancellation
    )
    {
        foreach (var piece in Plan(sweep, first, threads, cancellation))
        {
            total.Add(piece.Summary);
            KeepToLimit(total.Units);
            if (piece.End == sweep.Grid.Size && total.Points == 0)
            {
                throw sweep.Grid.NoPointsError();
            }

            yield return piece;
        }
    }

    private static IEnumerable<PlanPiece> Plan(SweepDefinition sweep, long first, int threads, CancellationToken cancellation)
    {
        if (first == 0)
        {
            sweep.Grid.CheckStarts(cancellation);
        }

        var last = new PiecePlanner(sweep).Plan(first, sweep.Grid.Size, stopWhenFull: true, cancellation);
        yield return last;
        while (last.End < sweep.Grid.Size)
        {
            foreach (var piece in PlanRound(sweep, last, threads, cancellation))
            {
                last = piece;
                yield return piece;
            }
        }
    }

    private static IEnumerable<PlanPiece> PlanRound(
        SweepDefinition sweep,
        PlanPiece before,
        int threads,
        CancellationToken cancellation
    )
    {
        var length = before.NextLength;
        var end = Math.Min(sweep.Grid.Size, before.End + (PiecesPerRound * length));
        var fitting = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / Math.Max(1, before.Summary.MaxBytes);
        var parallel = Math.Clamp(fitting, 1, threads);
        var running = new Queue<Task<PlanPiece>>();
        var abandoned = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var token = abandoned.Token;
        Task<PlanPiece> Start(long from) =>
            Task.Factory.StartNew(
                () => new PiecePlanner(sweep).Plan(from, Math.Min(end, from + length), stopWhenFull: false, token),
                token,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );

        try
        {
            var next = before.End;
            while (next < end || running.Count > 0)
            {
                for (; next < end && running.Count < parallel; next += length)
                {
                    running.Enqueue(Start(next));
                }

                yield return running.Dequeue().GetAwaiter().GetResult();
            }
        }
        finally
        {
            abandoned.Cancel();
            abandoned.Dispose();
        }
    }
}
