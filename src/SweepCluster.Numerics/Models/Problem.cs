using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Methods.Allee;

namespace SweepCluster.Numerics.Models;

/// <summary>
/// A model and what is asked of it, at one point. It keeps what it has worked out, so that the methods there share one search
/// and one exact solution. It is not safe for several threads.
/// </summary>
internal sealed class Problem
{
    // So many states times events are checked before any work is planned.
    private const long EntriesChecked = 50_000;

    private StateSpace? firstStates;
    private StateSpace? states;
    private Estimate? noStates;
    private Passage? passage;
    private bool? hasFewStates;

    /// <param name="cancellation">Stops every computation on it.</param>
    public Problem(Model model, Question question, CancellationToken cancellation = default)
    {
        Model = model;
        Question = question;
        Cancellation = cancellation;
        Start = question.Start is [var start] ? start : null;
        Target = (question.Target as SizeExit)?.Size;
        NoAnswer = FindNoAnswer();
    }

    public Model Model { get; }

    public Question Question { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>What its model was made from, if its maker says.</summary>
    public IParameterPoint? Parameters { get; set; }

    /// <summary>Whether it stands in for a point whose solved parameter has no value. Even outputs then have none.</summary>
    public bool IsUnsolved { get; private init; }

    /// <summary>Null unless it is one number.</summary>
    public long? Start { get; private init; }

    /// <summary>Null unless it is one number.</summary>
    public long? Target { get; private init; }

    /// <summary>Why no method can say anything of the passage; otherwise null.</summary>
    public Estimate? NoAnswer { get; private init; }

    /// <summary>Why there is no mean time, if that is quickly known; otherwise null. There may still be risks.</summary>
    public Estimate? NoMean => NoAnswer ?? (Passage is null && IsOneDimensional ? FindNoMean() : null);

    public Features Features =>
        Model.Features
        | Features.Failure.If(Question.Failure is not null)
        | Features.ConditionTarget.If(Question.Target is ConditionExit);

    /// <summary>Whether it is one Markov chain whose rates never change, and so has <see cref="States"/>.</summary>
    public bool IsHomogeneous => (Features & ~Features.Homogeneous) == 0;

    /// <inheritdoc cref="StateSpace.Passage"/>
    public Passage? Passage => passage ??= NoAnswer is null && IsOneDimensional ? FindPassage() : null;

    /// <summary>The states within the first bounds tried. They take a search and no solution, and so suit planning.</summary>
    /// <exception cref="NoAnswerException">There is no passage, or the states are too many.</exception>
    public StateSpace FirstStates => states ?? (firstStates ??= Remember(FindFirstStates));

    /// <summary>The states within bounds that do not matter.</summary>
    /// <exception cref="NoAnswerException">There is no passage, the states are too many, or no bounds will do.</exception>
    public StateSpace States => states ??= Remember(FindSettledStates);

    /// <summary>Whether a short search finds all the states, so that the exact solution is cheap.</summary>
    public bool HasFewStates => hasFewStates ??= IsHomogeneous && SearchWithoutBounds().Run(2 * EntriesChecked) is null;

    /// <summary>Names what is asked, whether or not it has an answer.</summary>
    public ContentKey Key => IsUnsolved ? default : Question.Digest(Model);

    /// <summary>Equal wherever the same passage is asked for; null if there is none.</summary>
    public ContentKey? PassageKey => NoAnswer is null ? Passage?.Key ?? Key : null;

    private Truncation Truncation => field ??= new(this);

    private bool IsOneDimensional => IsHomogeneous && Start is not null;

    /// <summary>The problem for the Allee model, with its default start and target filled in.</summary>
    /// <param name="failure">Makes the failure, given the question without it.</param>
    public static Problem Create(
        AlleeModel model,
        long? start = null,
        long? target = null,
        long? maxSize = null,
        Func<Question, Exit>? failure = null,
        CancellationToken cancellation = default
    )
    {
        var from = start ?? model.DefaultStart;
        var to = target ?? model.DefaultTarget;
        long? first = from <= Model.SizeLimit ? (long)from : null;
        long? last = to <= Model.SizeLimit ? (long)to : null;
        var isPassed = target is null && first >= last;
        var question = Question.Between(first ?? long.MaxValue, isPassed ? null : last, maxSize);
        var noAnswer =
            to is null ? model.DescribeNoColonizedState()
            : first is null || last is null
                ? Estimate.Skipped(
                    ReasonCode.SizeOverLimit,
                    "the start or the target is over the limit of 1e15; give smaller ones"
                )
            : isPassed
                ? Estimate.Undefined(
                    ReasonCode.StartPastTarget,
                    $"the start, {first}, is not below the default target, {last}; give a smaller start or a larger target"
                )
            : null;
        question = failure is null ? question : question with { Failure = failure(question) };
        return noAnswer is null
            ? new(model, question, cancellation)
            : new(model, question, cancellation)
            {
                Start = first,
                Target = last,
                NoAnswer = noAnswer,
            };
    }

    /// <inheritdoc cref="IsUnsolved"/>
    public static Problem Unsolved(Model model, Question question, Estimate reason) =>
        new(model, question)
        {
            Start = null,
            Target = null,
            NoAnswer = reason,
            IsUnsolved = true,
        };

    /// <summary>Checks the events at the states that are cheap to find: all for one species, else those near the start.</summary>
    /// <exception cref="ModelException">An event makes no sense at one of them.</exception>
    public void Check()
    {
        PeriodCheck.Run(Model, Question.Start);
        if (
            Model is AlleeModel
            || Features.HasFlag(Features.Interventions)
            || !CanRun
            || (NoAnswer is not null && Question.Target is not null)
        )
        {
            return;
        }

        if (NoAnswer is null && IsOneDimensional)
        {
            _ = Passage;
        }
        else if (!IsPlainlySafe)
        {
            SearchNearStart();
        }
    }

    /// <summary>Whether the start is allowed, so that runs can be simulated even where there is no passage.</summary>
    public bool CanRun =>
        Question.Start.Index().All(each => each.Item <= Math.Min(Question.Ceiling(each.Index), (long)Model.SizeLimit));

    /// <summary>Whether it has no exits, and its formulas show without a search that no event can be at fault.</summary>
    public bool IsPlainlySafe => Question is { Target: null, Failure: null } && SizeRanges.AreEventsSafe(Model);

    /// <summary>A search of the states near the start, at time 0.</summary>
    public StateSearch SearchNearStart()
    {
        var search = SearchWithoutBounds();
        search.Run(EntriesChecked);
        return search;
    }

    /// <exception cref="NoAnswerException">There is none.</exception>
    public Passage RequirePassage() =>
        Passage
        ?? throw new NoAnswerException(
            NoMean
                ?? noStates
                ?? Estimate.Skipped(ReasonCode.UnsupportedModel, "it needs one species, certain to reach a target size")
        );

    public Passage PassageFrom(long farEnd) => new(Model, Start!.Value, Target!.Value, farEnd) { Cancellation = Cancellation };

    public string DescribeTarget() => Question.Target?.ToFormula(Model.Definition).Text ?? "none";

    private StateSearch SearchWithoutBounds() => new(this, Array.ConvertAll(Question.Start, _ => long.MaxValue));

    // One species on its way up needs no bound, and looking for one would slow a large grid.
    private StateSpace FindFirstStates() =>
        Question is { Start.Length: 1, Target: SizeExit { IsUpward: true } }
            ? new(this, [Question.Ceiling(0)])
            : Truncation.FirstStates();

    private StateSpace FindSettledStates() => FirstStates.IsCut.Contains(true) ? Truncation.ForMoments(FirstStates) : FirstStates;

    // The paper's job has millions of points, so it takes nothing but this.
    private Passage? FindPassage() =>
        Model is AlleeModel { R: > 0 } && Question is { Target: SizeExit { IsUpward: true }, Failure: null } ? PassageFrom(0)
        : Model is AlleeModel && Question.Failure is not null ? null
        : FindStates()?.Passage;

    private Estimate? FindNoMean()
    {
        if (Model is AlleeModel && Question is { Target: SizeExit { IsUpward: true }, Failure: null })
        {
            return Estimate.Undefined(
                ReasonCode.InfiniteMean,
                Start == 0
                    ? "with r = 0 nobody ever arrives at an empty site; raise r"
                    : "with r = 0 the population may die out for good, so the mean time is infinite; "
                        + "raise r, or give failure: 0 to get the chance of success"
            );
        }

        return FindStates()?.NoMean ?? (noStates?.Status == Status.Undefined ? noStates : null);
    }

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

    private StateSpace Remember(Func<StateSpace> find)
    {
        if ((NoAnswer ?? noStates) is { } known)
        {
            throw new NoAnswerException(known);
        }

        try
        {
            return IsHomogeneous
                ? find()
                : throw NoAnswerException.Skip(
                    ReasonCode.UnsupportedModel,
                    $"it {(Features & ~Features.Homogeneous).DescribeLack()}"
                );
        }
        catch (NoAnswerException error) when (error is not ModelException)
        {
            noStates = error.Outcome;
            throw;
        }
    }

    private Estimate? FindNoAnswer()
    {
        if (Question.MaxSize is not null && (!CanRun || Target > Question.Ceiling(0)))
        {
            var ceiling = Start is null ? "" : $", {Question.Ceiling(0)},";
            return Estimate.Undefined(
                ReasonCode.MaxSizeTooSmall,
                $"max_size{ceiling} is below the start or the target; raise it"
            );
        }

        if (
            Question is { Target: SizeExit target, Failure: null }
            && (target.IsUpward ? Start < target.Size : Start > target.Size)
        )
        {
            return null;
        }

        var state = new ModelState(Model);
        state.MoveTo(Question.Start);
        return Question.Classify(state) switch
        {
            _ when Question.Target is null => Estimate.Undefined(ReasonCode.NoTarget, "there is no target; give one"),
            RunStatus.Success => Estimate
                .Undefined(
                    ReasonCode.StartMeetsTarget,
                    $"the start {(Start is not null && Start == Target ? "is" : "meets")} the target, {DescribeTarget()}, "
                        + "so there is nothing to wait for"
                )
                .With(Quantity.Log10Probability, Question.Failure is null ? null : 0),
            RunStatus.Failure => Estimate
                .Undefined(
                    ReasonCode.StartHasFailed,
                    $"the start, {state.DescribeSizes()}, has already failed; give another start or failure"
                )
                .With(Quantity.Log10Probability, double.NegativeInfinity),
            _ => null,
        };
    }
}
