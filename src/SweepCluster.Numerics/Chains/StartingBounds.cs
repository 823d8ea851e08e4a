using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Linear.Elimination;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// The bounds that <see cref="Truncation"/> tries first. They lie a margin beyond the core, which is the box that holds the
/// start, the stable states, the sizes at which a formula has a step and those that an intervention sets.
/// </summary>
internal sealed class StartingBounds
{
    // So few states are kept whole: bounds within them would save less than finding those costs.
    private const double FewStates = 20_000;
    private const long FewSizes = 256;
    private const long EntriesOfFewStates = 100_000;

    // A step of a formula joins the core if that leaves it no more states than this.
    private const double MostStatesForStep = 200_000;

    // A size n fluctuates by about √n, and eight times that is passed with a chance of 1e-15.
    private const double Deviations = 8;
    private const long SmallestMargin = 32;

    private readonly ProblemAnalysis analysis;
    private readonly NaturalBounds natural;
    private readonly long[] start;
    private readonly bool isLongRun;
    private readonly bool keepsEnded;

    // For each species: the bound that the question sets, if any, or that it is not tracked.
    private readonly long?[] asked;

    public StartingBounds(ProblemAnalysis analysis, double horizon, bool keepsEnded)
    {
        this.analysis = analysis;
        this.keepsEnded = keepsEnded;
        natural = analysis.NaturalBounds;
        start = analysis.Question.Start;
        isLongRun = double.IsInfinity(horizon);
        asked =
        [
            .. start.Select(
                (_, species) =>
                    keepsEnded ? analysis.Question.MaxSize?[species]
                    : Influence.IsCounter(analysis.Problem, species) ? SizeBounds.Untracked
                    : natural.OfQuestion(species)
            ),
        ];
    }

    /// <summary>For a short time they are near the start, since the population may get nowhere near a far stable state.</summary>
    public SizeBounds First => field ??= Closed?.Bounds ?? (isLongRun || IsDense(Likely.Volume) ? Likely : Nearer(Likely));

    /// <summary>The bounds a margin beyond the core.</summary>
    public SizeBounds Likely => field ??= FindLikely();

    /// <summary>Bounds within <see cref="Likely"/> that are found at once: a margin beyond the start alone.</summary>
    public SizeBounds AroundStart =>
        new(
            [.. Species.Select(i => Math.Max(0, start[i] - MarginAt(start[i])))],
            [.. Species.Select(i => IsWhole(i) ? Tops[i]!.Value : Least(Tops[i], start[i] + MarginAt(start[i]))!.Value)]
        );

    public StableStates Stable => field ??= new(analysis, Known);

    /// <summary>What a search of a few milliseconds shows of them.</summary>
    public StableStates PlainlyStable => new(analysis, Known, isQuick: true);

    /// <summary>A finished search, if several species have only a few states between them; otherwise null.</summary>
    public StateSearch? Closed => (closed ??= [SearchClosed()])[0];

    private StateSearch?[]? closed;

    private IEnumerable<int> Species => Enumerable.Range(0, start.Length);

    // For each species, the size that no run passes.
    private long?[] Tops => field ??= [.. asked.Select((bound, i) => bound < 0 ? bound : Least(bound, natural.OfRates(i)))];

    // The start, and all the sizes of the species that are kept whole.
    private SizeBounds Known =>
        field ??= new(
            [.. Species.Select(i => IsWhole(i) && !MayHaveLowerBound(i) ? 0 : start[i])],
            [.. Species.Select(i => IsWhole(i) ? Tops[i]!.Value : start[i])]
        );

    private SizeBounds Core => field ??= FindCore();

    /// <summary>How far a bound lies beyond the core; negative if it is short of that.</summary>
    public long Distance(SizeBounds bounds, int bound) => Outward(bound) * (bounds[bound] - Core[bound]);

    /// <summary>The first margin of a bound. One nearer than the longest rise would hide that event.</summary>
    public long Margin(int bound) => Math.Max(MarginAt(Core[bound]), bound < start.Length ? natural.LongestRise(bound, Core) : 0);

    /// <summary>
    /// The step that doubles a bound's distance from the core, or from the start while it is short of the core.
    /// </summary>
    public long DoublingStep(SizeBounds bounds, int bound)
    {
        var distance = Distance(bounds, bound);
        var fromStart = Math.Abs(bounds[bound] - start[bound % start.Length]);
        return distance < 0
            ? Math.Min(Math.Max(fromStart, SmallestMargin), Margin(bound) - distance)
            : Math.Max(distance, Margin(bound));
    }

    /// <summary>
    /// Whether no intervention's condition turns beyond the bounds and none leads there, which no drift would show.
    /// </summary>
    public bool HoldsInterventions(SizeBounds bounds) =>
        Species.All(i =>
            !bounds.Tracks(i)
            || bounds.Highest[i] >= Tops[i]
            || (natural.HaveNoStep(i, Conditions, bounds.Highest[i]) && natural.LargestSet(i, Stable.Box) <= bounds.Highest[i])
        );

    private IEnumerable<Formula> Conditions =>
        analysis.Model.Definition.Interventions.Select(each => each.Condition).OfType<Formula>();

    public static long MarginAt(long size) => Math.Max(SmallestMargin, (long)(Deviations * Math.Sqrt(size)));

    private static long? Least(long? one, long? other) => one is null || other < one ? other : one;

    private static SizeBounds Raised(SizeBounds box, int species, double size)
    {
        long[] highest = [.. box.Highest];
        highest[species] = (long)Math.Max(highest[species], Math.Min(Math.Ceiling(size), Model.SizeLimit));
        return (box with { Highest = highest }) is { Volume: <= MostStatesForStep } larger ? larger : box;
    }

    private int Outward(int bound) => bound < start.Length ? 1 : -1;

    private bool HasStep => analysis.Model.Every is not null;

    // Whether a step's matrix of so many states can be held. A step soon spreads over them, and each wider bound repeats its work.
    private bool IsDense(double states) => HasStep && states <= DenseElimination.StateLimit;

    private bool IsWhole(int species) =>
        Tops[species] is { } top
        && (
            top == long.MaxValue
            || top - start[species] <= FewSizes
            || (
                isLongRun
                && !HasStep
                && (
                    asked[species] is not null
                    || Tops.Aggregate(1.0, (volume, each) => volume * (Math.Abs(each ?? long.MaxValue) + 1.0)) <= FewStates
                )
            )
        );

    // An exit may lie below it, and a loss or an intervention may land anywhere.
    private bool MayHaveLowerBound(int species) =>
        start[species] > FewSizes
        && asked[species] != SizeBounds.Untracked
        && (keepsEnded || !Influence.IsReadByExits(analysis.Problem, species))
        && natural.FallsInSteps(species);

    private SizeBounds FindCore()
    {
        var box = Species.All(i => IsWhole(i) && !MayHaveLowerBound(i)) ? Known : Stable.Box;
        var definition = analysis.Model.Definition;
        Exit?[] exits = [analysis.Question.Target, analysis.Question.Failure];
        var formulas = Conditions.Concat(exits.OfType<Exit>().Select(exit => exit.ToFormula(definition)));

        foreach (var species in Species.Where(i => !IsWhole(i)))
        {
            // For a mean the stable states say all that the steps of the rates could, if runs come back from everywhere.
            var rates = isLongRun && Stable.ComesBack ? [] : definition.Events.Select(each => each.Rate);
            box = Raised(box, species, natural.FindLastStep(species, formulas.Concat(rates)));
            box = Raised(box, species, natural.LargestSet(species, box));
        }

        return box;
    }

    private SizeBounds FindLikely()
    {
        // In the long run, sizes that need not be left out are left out only if no stable state can be among them.
        bool MayLeaveOut() => !isLongRun || Stable.ComesBack;
        bool NeedsTop(int i) =>
            HasStep ? IsDense(Tops[i]!.Value) && (!MayLeaveOut() || Tops[i] < 2 * (Core[i] + Margin(i))) : !MayLeaveOut();
        long Highest(int i) =>
            IsWhole(i) || (Tops[i] is not null && NeedsTop(i)) ? Tops[i]!.Value : Least(Tops[i], Core[i] + Margin(i))!.Value;

        var fromZero = SizeBounds.UpTo([.. Species.Select(Highest)]);
        long Lowest(int i) =>
            fromZero.Volume > FewStates && MayHaveLowerBound(i) && MayLeaveOut()
                ? Math.Max(0, Core.Lowest[i] - Margin(start.Length + i))
                : 0;
        return fromZero with { Lowest = [.. Species.Select(Lowest)] };
    }

    private SizeBounds Nearer(SizeBounds likely)
    {
        var atStart = new SizeBounds(start, start);
        long Reach(int i) => Math.Max(2 * MarginAt(start[i]), natural.LongestRise(i, atStart));
        bool IsFar(int i, long distance) => distance > FewSizes + Reach(i);
        return new(
            [
                .. likely.Lowest.Select(
                    (size, i) =>
                        likely.Volume > FewStates && MayHaveLowerBound(i) && IsFar(i, start[i] - size)
                            ? start[i] - Reach(i)
                            : size
                ),
            ],
            [
                .. likely.Highest.Select(
                    (size, i) => size < long.MaxValue && IsFar(i, size - start[i]) ? start[i] + Reach(i) : size
                ),
            ]
        );
    }

    private StateSearch? SearchClosed()
    {
        if (start.Length == 1 || keepsEnded || !analysis.IsSteady)
        {
            return null;
        }

        // Wide enough for a conserved total or the sum in a target.
        var wide = 2 * (start.Sum() + asked.Sum(bound => bound < long.MaxValue ? bound.Value : 0) + SmallestMargin);
        var search = new StateSearch(analysis, SizeBounds.UpTo([.. asked.Select(bound => bound ?? wide)]));
        return search.Run(EntriesOfFewStates, stopsAtCut: true) is null && !search.IsCut.Contains(true) ? search : null;
    }
}
