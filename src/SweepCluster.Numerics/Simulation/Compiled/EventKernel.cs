using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation.Vectors;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>
/// Gillespie's direct method for events with fixed jumps. With the draws of <see cref="PathSimulator"/> it takes the same events, at
/// the same times to rounding. Rates that read t or noise are thinned, with a new window at every step.
/// </summary>
internal sealed class EventKernel : Kernel
{
    /// <summary>The place of the waits among a step's draws.</summary>
    public const int WaitDraw = 1;

    private const int NormalDraw = 2;

    // Up to here, sums of sizes are exact.
    private const double LargestSize = 1e12;
    private const double LargestJump = 1e9;

    // A window is to hold so many candidates. Then 3% of the steps only reach its end, and the bounds are as tight as that allows.
    private const double CandidatesPerWindow = 3.5;

    // Up to this ratio of a season's highest rate to its lowest, the rejected candidates cost less than windows would.
    private const double MostSeasonalRatio = 4;

    private readonly Dictionary<Expression, Expression> withPieces = new(ReferenceEqualityComparer.Instance);
    private readonly Expression[] rates;
    private readonly Lane leaveRate;
    private readonly bool canBound = true;

    private EventKernel(Problem problem, PathSimulator path, Formula[] watched)
        : base(problem, path, watched)
    {
        var isThinned = path.Thinning is not null;
        rates = [.. Definition.Events.Select(each => Constants.Regroup(isThinned ? WithPieces(each.Rate.Tree) : each.Rate.Tree))];
        HasMildSeasons = isThinned && Rows.Noise is null && Tables.Count == 0 && Array.TrueForAll(rates, VariesLittle);
        leaveRate = Program.Read(Block.Inputs, KernelRows.LeaveRate);
        Rows.FirstDraw = Rows.Add(Rows.Noise is null ? NormalDraw : NormalDraw + 1);
        Rows.TotalRate = IsWatched ? Rows.Add(2) : 0;
        var uniform = Program.Read(Block.After, Rows.FirstDraw);
        var wait = Program.ReadSingles(Block.After, Rows.FirstDraw + WaitDraw);
        if (isThinned)
        {
            canBound = WriteThinned(uniform, wait);
        }
        else
        {
            WriteDirect(uniform, wait);
        }
    }

    public override int Steps => 8;

    // Then one bound serves for all time, and a step needs no window.
    private bool HasMildSeasons { get; }

    private bool CanSwitch => Problem.Model.Environment is not null;

    /// <summary>Null if a rate cannot be bounded in lanes.</summary>
    public static EventKernel? TryWrite(Problem problem, PathSimulator path, Formula[] watched) =>
        new EventKernel(problem, path, watched) is { canBound: true } kernel ? kernel : null;

    public override bool WriteDraws(LaneProgram program)
    {
        var random = new LaneVariates(program, KernelRows.Generator);
        (Lane First, Lane Second) normals = default;
        for (var step = 0; step < Steps; step++)
        {
            var row = ((step + 1) * Rows.Count) + Rows.FirstDraw;
            var bits = random.Bits();
            program.Write(Block.After, row, LaneVariates.ToUniform(bits));
            program.WriteLowWords(Block.After, row + WaitDraw, bits);
            if (Rows.Noise is not null)
            {
                normals = step % 2 == 0 ? random.Normals() : normals;
                program.Write(Block.After, row + NormalDraw, step % 2 == 0 ? normals.First : normals.Second);
            }
        }

        random.Save();
        return true;
    }

    // Whether a rate is 0 or not a number wherever a species is gone.
    private static bool HasFactor(Expression rate, int position) =>
        rate switch
        {
            Call { Operation: Operation.Multiply } call => HasFactor(call.First, position) || HasFactor(call.Second!, position),
            Call { Operation: Operation.Divide } call => HasFactor(call.First, position),
            _ => rate == new Variable(position),
        };

    // Only a factor of t alone varies as little at every state.
    private bool VariesLittle(Expression rate) =>
        !Constants.Varies(rate)
        || (
            Constants.RangeOverAllTime(rate) is var (low, high)
                ? low >= 0 && high <= MostSeasonalRatio * low && double.IsFinite(high)
                : rate is Call { Operation: Operation.Multiply or Operation.Divide or Operation.Add } call
                    && VariesLittle(call.First)
                    && VariesLittle(call.Second!)
        );

    private void WriteDirect(Lane uniform, Lane wait)
    {
        var (own, sums) = SumRates(FormulasAt(Sizes, Time, Environment));
        var total = CanSwitch ? sums[^1] + leaveRate : sums[^1];
        var length = wait / total;

        // This fails if a rate is infinite or not a number. A total of 0 gives a wait that is past any time limit.
        IsOrdinary &= length > 0;
        var choice = uniform * total;
        IsOrdinary &= CanSwitch ? choice < sums[^1] : Lane.True;
        Arrive(Jump([.. sums[..^1].Select(sum => choice >= sum)], own, total), Time + length, Environment);
    }

    private bool WriteThinned(Lane uniform, Lane wait)
    {
        (Rows.Counted, Rows.Moment, Rows.Outcome) = (Rows.AddCarried(), Rows.Add(), Rows.Add());
        Rows.Window = HasMildSeasons ? null : Rows.AddCarried();
        var window = Rows.Window is { } windowRow ? Program.Read(Block.Before, windowRow) : double.PositiveInfinity;
        LaneRange? RangeOf(Expression tree) =>
            HasMildSeasons && Constants.RangeOverAllTime(tree) is var (low, high)
                ? new(Program.Constant(low), Program.Constant(high), low >= 0)
            : tree is not Variable variable ? null
            : variable.Position == Definition.TimePosition ? new(Time, Time + window, IsNonNegative: true)
            : RangeOfNoise(window);
        var ranges = new LaneRanges(FormulasAt(Sizes, Time, Environment, PieceAt), RangeOf);
        var bound = rates.Select(ranges.Of).Select(each => each.High).Aggregate((sum, each) => sum + each) * Thinning.Slack;

        // Where nothing can happen, the path knows whether anything ever will.
        var isBounded = (bound > 0) & (bound <= double.MaxValue);
        foreach (var (table, row) in Tables)
        {
            var at = ranges.Of(table.At);
            isBounded &= (at.Low > Program.Read(Block.Inputs, row)) & (at.High < Program.Read(Block.Inputs, row + 1));
        }

        bound = CanSwitch ? bound + leaveRate : bound;
        var mean = 1 / bound;
        var isCandidate = HasMildSeasons ? Lane.True : wait * mean < window;
        var length = isCandidate.Then(wait * mean, window);
        var choice = isCandidate.Then(uniform * bound, double.PositiveInfinity);
        var time = (Time + length).OnlyWhere(isBounded);
        Program.Write(Block.After, Rows.Moment.Value, time);
        Program.Write(Block.After, Rows.Outcome, choice);
        if (Rows.Window is { } next)
        {
            Program.Write(Block.After, next, (CandidatesPerWindow * mean).AtLeast(window * 0.5).AtMost(window + window));
        }

        var environment = EnvironmentAfter(length, () => Program.Read(Block.After, Rows.FirstDraw + NormalDraw));
        var (own, sums) = SumRates(FormulasAt(Sizes, time, environment, PieceAt));
        var isEvent = choice < sums[^1];
        var total = CanSwitch ? sums[^1] + leaveRate : sums[^1];
        IsOrdinary &= total.Abs() <= double.MaxValue;
        IsOrdinary &= CanSwitch ? isEvent | (choice >= total) : Lane.True;
        Program.Write(Block.After, Rows.Counted.Value, Program.Read(Block.Before, Rows.Counted.Value).PlusWhere(isEvent, 1));
        Arrive(Jump([.. sums.Select(sum => choice >= sum)], own, total), time, environment);
        return ranges.CanBound;
    }

    private LaneRange RangeOfNoise(Lane window)
    {
        // As in Thinning, with 1 − x for the decay e^−x, which it never exceeds.
        var noise = Problem.Model.Noise!;
        var share = window * Program.Constant(1 / noise.Time);
        var later = Environment * (1 - share).AtLeast(0);
        var reach = Program.Constant(Thinning.NoiseReach * noise.Sd) * (share + share).AtMost(1).SquareRoot();
        return new(Environment.AtMost(later) - reach, Environment.AtLeast(later) + reach);
    }

    private LaneValue PieceAt(int place) => new(Program.Read(Block.Inputs, place));

    private Expression WithPieces(Expression tree)
    {
        if (tree is not Call { Terms: >= TermsOfSharedTree } call || !Constants.Varies(call))
        {
            return tree;
        }

        if (withPieces.TryGetValue(call, out var known))
        {
            return known;
        }

        if (TimeTable.Find(call, Definition.FirstSpecies, Definition.TimePosition) is { } table)
        {
            Tables.Add((table, Program.AddRows(TimeTable.Numbers)));
            return withPieces[call] = table.Piece(Definition.Variables.Count + Tables[^1].Row + 2);
        }

        Expression? Operand(Expression? operand) => operand is null ? null : WithPieces(operand);
        return withPieces[call] = new Call(call.Operation, WithPieces(call.First), Operand(call.Second), Operand(call.Third));
    }

    private (Lane[] Own, Lane[] Sums) SumRates(LaneFormulas formulas)
    {
        var (own, sums) = (new Lane[rates.Length], new Lane[rates.Length]);
        foreach (var (i, rate) in rates.Select(formulas.Of).Index())
        {
            IsOrdinary &= rate.IsNonNegative ? Lane.True : rate.Lane >= 0;
            (own[i], sums[i]) = (rate.Lane, i == 0 ? rate.Lane : sums[i - 1] + rate.Lane);
        }

        return (own, sums);
    }

    // Returns the new sizes. The masks say whether the choice is past each event, and past the last there is none.
    private Lane[] Jump(Lane[] isPast, Lane[] own, Lane total)
    {
        var jumps = Definition.Events.Select(FixedJumps).ToArray();
        for (var i = 0; i < jumps.Length; i++)
        {
            if (jumps[i] is null)
            {
                var isReached = i == 0 ? Program.Literal(Lane.True) : isPast[i - 1];
                IsOrdinary = IsOrdinary.ButNot(i < isPast.Length ? isReached.ButNot(isPast[i]) : isReached);
            }
        }

        if (IsWatched)
        {
            Program.Write(Block.After, Rows.TotalRate, total);
            var chosen = isPast
                .Index()
                .Aggregate(own[0], (rate, each) => each.Item.Then(own.ElementAtOrDefault(each.Index + 1), rate));
            Program.Write(Block.After, Rows.TotalRate + 1, chosen);
        }

        var isClosed = Definition.Assignments.Any() == false && jumps.All(each => each?.Values.Sum() <= 0);
        var staysWithin = isClosed && Problem.Question.Start.Sum() <= Math.Min(LargestSize, Path.SizeLimits.Min());
        return
        [
            .. Sizes.Select((_, species) => Move(species, [.. jumps.Select(each => each?.GetValueOrDefault(species) ?? 0), 0])),
        ];

        // Being past an event swaps its jump for that of the next.
        Lane Move(int species, double[] steps)
        {
            var size = steps[0] == 0 ? Sizes[species] : Sizes[species] + Program.Constant(steps[0]);
            foreach (var (i, mask) in isPast.Index().Where(each => steps[each.Index] != steps[each.Index + 1]))
            {
                size = size.PlusWhere(mask, Constants.Of(new Number(steps[i + 1] - steps[i]), steps[i + 1] - steps[i]).Lane);
            }

            var position = Definition.FirstSpecies + species;
            var mayFall = steps.Index().Any(each => each.Item < -1 || (each.Item < 0 && !HasFactor(rates[each.Index], position)));
            IsOrdinary &= mayFall ? size >= 0 : Lane.True;
            var limit = Math.Min(LargestSize, Path.SizeLimits[species]);
            IsOrdinary &= staysWithin || steps.All(step => step == 0) ? Lane.True : size <= Program.Constant(limit);
            Program.Write(Block.After, KernelRows.FirstSize + species, size);
            return size;
        }
    }

    // By species; null if one is random or depends on the state.
    private Dictionary<int, double>? FixedJumps(ModelEvent source) =>
        source.Changes.All(change =>
            change.Kind == JumpKind.Fixed
            && Constants.ValueOf(change.Size.Tree) is { } size
            && double.IsInteger(size)
            && Math.Abs(size) <= LargestJump
        )
            ? source.Changes.ToDictionary(change => change.Species, change => Constants.ValueOf(change.Size.Tree)!.Value)
            : null;
}
