using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Methods.Exact;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;
using SweepCluster.Numerics.Simulation.Tallies;

namespace SweepCluster.Numerics.Methods;

/// <summary>
/// A method or an output with the options that it was given. Here having no answer becomes a result like any other.
/// </summary>
internal sealed record MethodRequest(IMethod Method, MethodSettings Settings)
{
    public double[] Horizons => Settings.List(MethodOption.Horizons);

    /// <summary>Whether it is exact, and is there only because a file names other methods.</summary>
    public bool IsImplied { get; init; }

    /// <summary>Whether the file has turned exact off, so that no simulation plans by it.</summary>
    public bool IsExactOff { get; init; }

    /// <summary>Whether it does without the exact mean, whose search may be long.</summary>
    public bool AvoidsMoments => !Settings.WantsMean || (IsExactOff && Method.IsSimulation);

    /// <summary>The analysis of a point that the method is to be given.</summary>
    public ProblemAnalysis Prepare(ProblemAnalysis analysis)
    {
        // Single steps have their risks by a transform, and those from the quasi-stationary law follow from its mean.
        var servesRisks = !Method.IsSimulation && (analysis.Question.StartsFromQsd || analysis.Model.Definition.HasPlainSteps);
        return analysis.SeekingMoments(!AvoidsMoments || servesRisks);
    }

    /// <summary>The answer where it is plain without solving that there is none; otherwise null.</summary>
    public Estimate? FindRefusal(ProblemAnalysis analysis)
    {
        analysis = Prepare(analysis);
        if ((Method is not IOutput || analysis.Problem.IsUnsolved) && analysis.NoAnswer is { } noAnswer)
        {
            return Exits.WithPlainRisks(noAnswer, analysis.Problem, Horizons);
        }

        if (analysis.Question.StartsFromQsd && QsdStart.FindRefusal(analysis) is { } noLaw)
        {
            return noLaw;
        }

        var features = analysis.Problem.Features;
        var lacking = features & ~Method.Supports;
        if (lacking != Features.None)
        {
            var advice =
                Method is IOutput && lacking == Features.QsdStart
                    ? "ask for it in a sweep without start_from"
                    : Method.Alternative ?? $"use {MethodCatalog.NameAble(features, Method is IOutput)}";
            return new(
                Status.Skipped,
                new(ReasonCode.UnsupportedModel, $"{lacking.DescribeLack()}; {advice}") { Subject = Method.Name }
            );
        }

        if (!Method.IsSimulation && !analysis.MayListStates)
        {
            return WithAdvice(ProblemAnalysis.DescribeLargeModel(Method is IOutput ? "ensemble" : "ssa or splitting"));
        }

        // A risk needs no mean.
        if (
            Method is not IOutput
            && Horizons.Length + Settings.List(MethodOption.Quantiles).Length == 0
            && analysis.NoMean is { } noMean
        )
        {
            return noMean;
        }

        try
        {
            var refusal = (IsImplied ? ImpliedExact.FindRefusal(analysis) : null)
                ?? (Method as IDirectMethod)?.FindRefusal(analysis, Settings);
            return refusal is null ? null : WithAdvice(refusal);
        }
        catch (NoAnswerException error)
        {
            return WithAdvice(error.Outcome);
        }
    }

    /// <summary>The price of a direct method, from no more than a quick search.</summary>
    public Quote Quote(ProblemAnalysis analysis)
    {
        var before = analysis.Meter.Spent;
        Quote Refuse(Estimate refusal) => new(analysis.Meter.Spent - before, 0, refusal);
        Quote Find()
        {
            var own = Prepare(analysis);
            return FindRefusal(own) is { } refusal
                ? Refuse(refusal)
                : new(((IDirectMethod)Method).PredictSeconds(own, Settings), Method.PredictBytes(own, Settings));
        }

        return analysis.Meter.Quickly(
            () => NoAnswerException.Catch(Find, outcome => Refuse(WithAdvice(outcome))),
            stop => new(new(stop.LeastSeconds, Certainty.MayBeSkipped), stop.Bytes)
        );
    }

    // Without a closure, since this runs for every point of the largest grids.
    public Estimate Solve(ProblemAnalysis analysis)
    {
        try
        {
            return FindRefusal(analysis) ?? ((IDirectMethod)Method).Solve(Prepare(analysis), Settings);
        }
        catch (NoAnswerException error)
        {
            return WithAdvice(error.Outcome);
        }
    }

    /// <summary>
    /// The effort of a sampler, with all the pilots that it takes. Any other output counts as one sample, and is priced from no
    /// more than a quick search.
    /// </summary>
    public SamplingPlan Plan(ProblemAnalysis analysis) =>
        analysis.Remember(this, () => Method is ISampler ? PlanWithPilots(analysis) : PlanQuickly(analysis));

    /// <summary>Draws the samples with these numbers.</summary>
    public Tally Sample(ProblemAnalysis analysis, ContentKey stream, SampleRange range) =>
        ((ISampler)Method).Sample(Prepare(analysis), Settings, stream, range);

    /// <summary>The answer of any method, all on this thread.</summary>
    public Estimate Answer(ProblemAnalysis analysis, ContentKey stream)
    {
        if (Method is not ISamplingMethod method)
        {
            return Solve(analysis);
        }

        var plan = Plan(analysis);
        return plan.Refusal
            ?? NoAnswerException.Catch(
                () => method.Summarise(Sample(analysis, stream, new(0, plan.Samples))),
                outcome => outcome
            );
    }

    /// <summary>The rows of an output.</summary>
    /// <exception cref="NoAnswerException">There are none.</exception>
    public Series[] Compute(ProblemAnalysis analysis, ContentKey stream)
    {
        // An exact output works out all the species together.
        Series[] Kept(Series[] all)
        {
            var names =
                Settings.List(MethodOption.Species).Length > 0 ? IOutput.Recorded(analysis, Settings).Names.ToHashSet() : null;
            return names is null ? all : Array.FindAll(all, series => names.Contains(series.Variable));
        }

        try
        {
            return FindRefusal(analysis) is { } refusal
                ? throw new NoAnswerException(refusal)
                : Kept(((IOutput)Method).Compute(Prepare(analysis), Settings, stream));
        }
        catch (IncompleteOutputException some)
        {
            throw new IncompleteOutputException(some.Outcome, Kept(some.Series));
        }
    }

    /// <summary>Names a stream's samples: batches with one such key can be pooled.</summary>
    public ContentKey SampleKey(ContentKey stream, Model model)
    {
        var key = stream.With("algorithm", Method.AlgorithmVersion);
        key = AvoidsMoments ? key.With(Settings.WantsMean ? "without exact" : "without the mean") : key;
        foreach (var option in Method.Options)
        {
            key = option.ShapesSamples ? key.With(option.Name, Settings.List(option)) : key;
            if (Settings.Formulas.TryGetValue(option, out var formula))
            {
                key = model.Definition.Digest(key.With(option.Name), formula, model.Values);
            }
        }

        return key;
    }

    private Estimate WithAdvice(Estimate outcome) => IsImplied ? ImpliedExact.WithAdvice(outcome) : outcome;

    private SamplingPlan PlanWithPilots(ProblemAnalysis analysis)
    {
        var before = analysis.Meter.Spent;
        return PlanInFull(analysis) with { PilotSeconds = analysis.Meter.Spent - before };
    }

    private SamplingPlan PlanQuickly(ProblemAnalysis analysis) =>
        analysis.Meter.Quickly(
            () => PlanInFull(analysis),
            stop => SamplingPlan.Whole(new(stop.LeastSeconds, Certainty.MayBeSkipped)) with { Bytes = stop.Bytes }
        );

    private SamplingPlan PlanInFull(ProblemAnalysis analysis)
    {
        SamplingPlan Find()
        {
            var own = Prepare(analysis);
            var plan =
                FindRefusal(own) is { } refusal ? SamplingPlan.Refuse(refusal)
                : Method is ISampler sampler ? sampler.Plan(own, Settings)
                : SamplingPlan.Whole(((IOutput)Method).PredictSeconds(own, Settings));
            return plan.Refusal is null ? plan with { Bytes = Method.PredictBytes(own, Settings) } : plan;
        }

        return NoAnswerException.Catch(Find, SamplingPlan.Refuse);
    }
}
