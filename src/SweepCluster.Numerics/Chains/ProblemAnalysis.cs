using SweepCluster.Numerics.Chains.SingleStep;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Chains;

/// <summary>
/// What has been worked out about a problem, so that the methods at one point share one search, one exact solution and one pilot.
/// Asking for its states or its passage may take a search and several solutions. It is not safe for several threads.
/// </summary>
/// <param name="cancellation">Stops every computation on it.</param>
internal sealed class ProblemAnalysis(Problem problem, CancellationToken cancellation)
{
    private StateSpace? firstStates;
    private StateSpace? states;
    private Estimate? noStates;
    private Passage? passage;
    private bool? hasFewStates;
    private ProblemAnalysis? twin;
    private Dictionary<object, object>? remembered;

    public Problem Problem => problem;

    public Model Model => problem.Model;

    public Question Question => problem.Question;

    public CancellationToken Cancellation => cancellation;

    /// <summary>It is shared with the analyses that are made from this one.</summary>
    public WorkMeter Meter
    {
        get => field ??= new(cancellation);
        private init;
    }

    /// <summary>The predicted time of finding its states so far, with the solutions that their bounds took.</summary>
    public double StatesSeconds { get; private set; }

    /// <summary>
    /// Whether the exact moments are sought unasked. If not, it has no <see cref="Passage"/>, and nothing plans by them.
    /// </summary>
    public bool SeeksMoments { get; init; } = true;

    /// <inheritdoc cref="Exits.FindNoPassage"/>
    public Estimate? NoAnswer { get; } = Exits.FindNoPassage(problem);

    /// <summary>Why there is no mean time, if that is quickly known; otherwise null. There may still be risks.</summary>
    public Estimate? NoMean => NoAnswer ?? (Passage is null && IsOneDimensional ? FindNoMean() : null);

    /// <inheritdoc cref="StateSpace.Passage"/>
    public Passage? Passage => passage ??= NoAnswer is null && IsOneDimensional ? FindPassage() : null;

    /// <summary>The same if it is quickly found; otherwise null.</summary>
    public Passage? QuickPassage =>
        passage is not null || !IsOneDimensional || Meter.HasRunOut ? passage : Meter.Quickly(() => Passage, _ => null);

    /// <summary>The same if it has been found already; otherwise null.</summary>
    public Passage? KnownPassage => passage;

    /// <summary>The states within the first bounds tried. They take a search and no solution, and so suit planning.</summary>
    /// <exception cref="NoAnswerException">There is no passage, or the states are too many.</exception>
    public StateSpace FirstStates => states ?? (firstStates ??= FindOrRefuse(FindFirstStates));

    /// <summary>The states within bounds that do not matter.</summary>
    /// <exception cref="NoAnswerException">There is no passage, the states are too many, or no bounds will do.</exception>
    public StateSpace States => states ??= FindOrRefuse(FindSettledStates);

    /// <summary>Whether a short search finds all the states, so that the exact solution is cheap.</summary>
    public bool HasFewStates =>
        hasFewStates ??=
            problem.IsHomogeneous
            && StateSearch
                .WithoutBounds(this)
                .EndsWithin(Model.Definition.IsLarge ? StateSearch.SizesOfLargeModel : 2 * ModelCheck.EntriesChecked);

    /// <summary>False for a large model, unless it has few states.</summary>
    public bool MayListStates => !Model.Definition.IsLarge || HasFewStates;

    /// <inheritdoc cref="Influence.FindMattering"/>
    public bool[] Matters => field ??= Influence.FindMattering(problem);

    /// <summary>Whether it is one species in a chain whose rates never change, and its moments are sought.</summary>
    public bool IsOneDimensional => SeeksMoments && problem.IsHomogeneous && problem.Start is not null;

    /// <summary>Whether the rates never change, there is no step, and no intervention depends on the time.</summary>
    public bool IsSteady =>
        (problem.Features & (Features.Seasons | Features.Trend | Features.Steps)) == 0
        && !InterventionSchedule.IsUsedBy(Model.Definition);

    /// <summary>On which its draws are followed, and which notes what that left out.</summary>
    public DrawGrid DrawGrid
    {
        get => field ??= DrawGrid.Coarsest;
        private init;
    }

    public NaturalBounds NaturalBounds => field ??= new(problem);

    public PassageBounds PassageBounds => field ??= new(this);

    // Its model, if that knows without a search whether it gets to a target above the start.
    private IBirthDeathModel? Climbing =>
        Question is { Target: SizeExit { IsUpward: true }, Failure: null } ? Model as IBirthDeathModel : null;

    /// <summary>The refusal where the states may not be listed.</summary>
    /// <param name="alternative">What to use instead.</param>
    public static Estimate DescribeLargeModel(string alternative) =>
        Estimate.Skipped(
            ReasonCode.TooManyStates,
            "a model of over 200 species, or of over 2e5 species times events, is solved only if nothing in it depends on the time "
                + $"and its states times its species or events are within the limit of 2e6; use {alternative}"
        );

    /// <summary>A new analysis of another problem, which the same token stops.</summary>
    public ProblemAnalysis Of(Model model, Question question) =>
        new(new(model, question), cancellation)
        {
            Meter = Meter,
            SeeksMoments = SeeksMoments,
            DrawGrid = DrawGrid,
        };

    /// <summary>The analysis of the same problem with this value of <see cref="SeeksMoments"/>.</summary>
    public ProblemAnalysis SeekingMoments(bool seeks) =>
        seeks == SeeksMoments
            ? this
            : twin ??= new(problem, cancellation)
            {
                Meter = Meter,
                SeeksMoments = seeks,
                twin = this,
            };

    /// <summary>A new analysis of this problem, with its draws on another grid.</summary>
    public ProblemAnalysis On(DrawGrid grid) =>
        new(problem, cancellation)
        {
            Meter = Meter,
            SeeksMoments = SeeksMoments,
            DrawGrid = grid,
        };

    /// <summary>Equal wherever the same passage is asked for; null if there is none. Random streams start from it.</summary>
    public ContentKey? FindPassageKey() =>
        // A fault too far out for the first check is left for the methods to report.
        NoAnswer is null
            ? NoAnswerException.Catch(() => Passage?.Key, _ => null) ?? problem.Key
            : null;

    /// <exception cref="NoAnswerException">There is none.</exception>
    public Passage RequirePassage() =>
        Passage
        ?? throw new NoAnswerException(
            NoMean
                ?? noStates
                ?? Estimate.Skipped(ReasonCode.UnsupportedModel, "it needs one species, certain to reach a target size")
        );

    public Passage PassageFrom(long farEnd) =>
        new(Model, problem.Start!.Value, problem.Target!.Value, farEnd) { Cancellation = cancellation };

    /// <summary>What a method has worked out under this key, such as a pilot; it is worked out the first time.</summary>
    public T Remember<T>(object key, Func<T> find)
        where T : class
    {
        remembered ??= [];
        if (!remembered.TryGetValue(key, out var known))
        {
            remembered[key] = known = find();
        }

        return (T)known;
    }

    /// <summary>What has been remembered under this key; null if nothing has.</summary>
    public T? Recall<T>(object key)
        where T : class => (T?)remembered?.GetValueOrDefault(key);

    // One species on its way up needs no bound, and looking for one would slow a large grid.
    private StateSpace FindFirstStates() =>
        Question is { Start.Length: 1, Target: SizeExit { IsUpward: true } }
            ? new(this, SizeBounds.UpTo(Question.Ceiling(0)))
            : PassageBounds.FirstStates();

    private StateSpace FindSettledStates() => FirstStates.IsCut.Contains(true) ? PassageBounds.Settle(FirstStates) : FirstStates;

    // The paper's job has millions of points, so it takes nothing but the first case.
    private Passage? FindPassage() =>
        Climbing is { AlwaysRises: true } ? PassageFrom(0)
        : Model is IBirthDeathModel && Question.Failure is not null ? null
        : FindStates()?.Passage;

    private Estimate? FindNoMean() =>
        Climbing?.DescribeNoRise(Question.Start[0])
        ?? FindStates()?.NoMean
        ?? (noStates?.Status == Status.Undefined ? noStates : null);

    private StateSpace? FindStates()
    {
        try
        {
            return noStates is null ? States : null;
        }
        catch (NoAnswerException error) when (error is not ModelException)
        {
            return null;
        }
    }

    // A refusal is kept, so that no method repeats the search that led to it.
    private StateSpace FindOrRefuse(Func<StateSpace> find)
    {
        if ((NoAnswer ?? noStates) is { } known)
        {
            throw new NoAnswerException(known);
        }

        var before = Meter.Spent - StatesSeconds;
        try
        {
            return !MayListStates ? throw new NoAnswerException(DescribeLargeModel("ssa"))
                : problem.IsHomogeneous ? find()
                : throw NoAnswerException.Skip(
                    ReasonCode.UnsupportedModel,
                    $"it {(problem.Features & ~Features.Homogeneous).DescribeLack()}"
                );
        }
        catch (NoAnswerException error) when (error is not ModelException)
        {
            noStates = error.Outcome;
            throw;
        }
        finally
        {
            StatesSeconds = Meter.Spent - before;
        }
    }
}
