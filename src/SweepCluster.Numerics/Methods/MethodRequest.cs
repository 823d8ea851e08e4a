using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Methods.Qsd;
using SweepCluster.Numerics.Methods.Sampling;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Methods;

/// <summary>
/// A method or an output with the options that it was given. Here having no answer becomes a result like any other.
/// </summary>
internal sealed record MethodRequest(IMethod Method, MethodSettings Settings)
{
    public double[] Horizons => Settings.List(MethodOption.Horizons);

    /// <summary>The answer where it is plain without solving that there is none; otherwise null.</summary>
    public Estimate? FindRefusal(ProblemAnalysis analysis)
    {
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

        // A risk needs no mean.
        if (
            Method is not IOutput
            && analysis.NoMean is { } noMean
            && Horizons.Length + Settings.List(MethodOption.Quantiles).Length == 0
        )
        {
            return noMean;
        }

        try
        {
            return (Method as IDirectMethod)?.FindRefusal(analysis, Settings);
        }
        catch (NoAnswerException error)
        {
            return error.Outcome;
        }
    }

    // Without a closure, since this runs for every point of the largest grids.
    public Estimate Solve(ProblemAnalysis analysis)
    {
        try
        {
            return FindRefusal(analysis) ?? ((IDirectMethod)Method).Solve(analysis, Settings);
        }
        catch (NoAnswerException error)
        {
            return error.Outcome;
        }
    }

    /// <summary>The effort of a sampler. Any other output counts as one sample.</summary>
    public SamplingPlan Plan(ProblemAnalysis analysis) => analysis.Remember(this, () => NoAnswerException.Catch(
                () =>
                    FindRefusal(analysis) is { } refusal ? SamplingPlan.Refuse(refusal)
                    : Method is ISampler sampler ? sampler.Plan(analysis, Settings)
                    : new(1, 1, ((IOutput)Method).PredictSeconds(analysis, Settings)),
                SamplingPlan.Refuse
            ));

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
                () => method.Summarise(method.Sample(analysis, Settings, stream, new(0, plan.Samples))),
                outcome => outcome
            );
    }

    /// <summary>The rows of an output.</summary>
    /// <exception cref="NoAnswerException">There are none.</exception>
    public Series[] Compute(ProblemAnalysis analysis, ContentKey stream) =>
        FindRefusal(analysis) is { } refusal
            ? throw new NoAnswerException(refusal)
            : ((IOutput)Method).Compute(analysis, Settings, stream);

    /// <summary>Names a stream's samples: batches with one such key can be pooled.</summary>
    public ContentKey SampleKey(ContentKey stream, Model model)
    {
        var key = stream.With("algorithm", Method.AlgorithmVersion);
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
}
