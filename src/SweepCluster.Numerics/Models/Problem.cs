using SweepCluster.Numerics.Core;

namespace SweepCluster.Numerics.Models;

/// <summary>A model and what is asked of it, at one point. It is only data: nothing in it searches or solves.</summary>
internal sealed record Problem(Model Model, Question Question)
{
    /// <summary>What its model was made from, if its maker says.</summary>
    public IParameterPoint? Parameters { get; init; }

    /// <summary>Why its maker could not ask for a passage, as where the model has no default target; otherwise null.</summary>
    public Estimate? Refusal { get; init; }

    /// <summary>Whether it stands in for a point whose solved parameter has no value. Even outputs then have none.</summary>
    public bool IsUnsolved { get; private init; }

    /// <summary>A default target that the start is already past, and that the question therefore lacks.</summary>
    public long? PassedTarget { get; init; }

    /// <summary>Null unless it is one number.</summary>
    public long? Start => !IsUnsolved && Question.Start is [<= (long)Model.SizeLimit and var start] ? start : null;

    /// <summary>Null unless it is one number.</summary>
    public long? Target => IsUnsolved ? null : (Question.Target as SizeExit)?.Size ?? PassedTarget;

    public Features Features =>
        Model.Features
        | Features.Failure.If(Question.Failure is not null)
        | Features.ConditionTarget.If(Question.Target is ConditionExit)
        | Features.QsdStart.If(Question.StartsFromQsd);

    /// <summary>Whether it is one Markov chain whose rates never change, from the given start.</summary>
    public bool IsHomogeneous => (Features & ~Features.Homogeneous) == 0;

    /// <summary>Whether the start is allowed, so that runs can be simulated even where there is no passage.</summary>
    public bool CanRun =>
        Question.Start.Index().All(each => each.Item <= Math.Min(Question.Ceiling(each.Index), (long)Model.SizeLimit));

    /// <summary>Names what is asked, whether or not it has an answer.</summary>
    public ContentKey Key => IsUnsolved ? default : Question.Digest(Model);

    /// <inheritdoc cref="IsUnsolved"/>
    public static Problem Unsolved(Model model, Question question, Estimate reason) =>
        new(model, question) { Refusal = reason, IsUnsolved = true };

    public string DescribeTarget() => Question.Target?.ToFormula(Model.Definition).Text ?? "none";
}
