using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;
using SweepCluster.Sweeps.Sbml;

namespace SweepCluster.Sweeps.Grids;

/// <summary>Makes and checks the problem of each of a grid's points. A fault there becomes one of the sweep file.</summary>
internal sealed class ProblemFactory(ParameterSet parameters, IModelFamily family, ProblemBuilder question, bool seeksMoments)
{
    // The points share this much predicted time for checking their states, but each gets enough for a few thousand jumps.
    private const double CheckSecondsPerGrid = 2;
    private const double LeastCheckSeconds = 0.002;

    public IModelFamily Family => family;

    public ParameterSet Parameters => parameters;

    /// <exception cref="SweepFileException">A formula gives a value that is not allowed.</exception>
    public ProblemAnalysis Create(long index, double[] values, CancellationToken cancellation)
    {
        foreach (var position in parameters.FormulaOrder)
        {
            var parameter = parameters.All[position];
            if (FindViolation(parameter.Name, values[position]) is { } wanted)
            {
                throw Error(parameter.Name, parameter.Line, values[position], values, wanted);
            }
        }

        try
        {
            var problem = question.Build(family.Bind(values), values, new ParameterPoint(this, index, values));
            var analysis = new ProblemAnalysis(problem, cancellation) { SeeksMoments = seeksMoments };
            ModelCheck.Run(analysis, Math.Max(LeastCheckSeconds, CheckSecondsPerGrid / parameters.Size));
            return analysis;
        }
        catch (SizeException error)
        {
            throw SizeError(error.Rule, error.Size, values);
        }
        catch (ModelException error)
        {
            var cause = values.Length == 0 ? error.Cause : $"{error.Cause}, for {parameters.Describe(values)}";
            throw new SweepFileException(error.Code.Text(), error.Line, cause, error.Fix);
        }
    }

    /// <summary>Stands in for a point that has no problem, so that each method gives the reason.</summary>
    /// <param name="values">With NaN for what is not known.</param>
    public Point Refuse(Point listed, double[] values, Estimate reason)
    {
        var model = listed.Problem.Model is OwnModel own ? own : family.Bind(values);
        var problem = Problem.Unsolved(model, listed.Problem.Question, reason);
        return new(listed.Index, values, new(problem, listed.Analysis.Cancellation)) { Labels = listed.Labels };
    }

    /// <summary>The problem, with none of its states checked; null if the values are not allowed.</summary>
    public Problem? TryBuild(double[] values) =>
        NoAnswerException.Catch<Problem?>(() => question.Build(family.Bind(values), values), _ => null);

    /// <summary>The model alone.</summary>
    /// <exception cref="NoAnswerException">It does not allow these values.</exception>
    public Model Bind(double[] values)
    {
        foreach (var (name, value) in parameters.Names.Zip(values))
        {
            if (FindViolation(name, value) is { } wanted)
            {
                throw new NoAnswerException(Estimate.Failed(ReasonCode.BadParameter, $"{name} must be {wanted}"));
            }
        }

        return family.Bind(values);
    }

    public SweepFileException Error(string key, int line, double value, double[] values, string wanted) =>
        new(
            InputCode.BadValue,
            line,
            $"{key} is {NumberText.Exact(value)}{(values.Length > 0 ? $" at {parameters.Describe(values)}" : "")}",
            $"Make it {wanted}, or leave such points out with where."
        );

    private string? FindViolation(string name, double value) =>
        family.FindViolation(name, value) ?? (double.IsNaN(value) ? "a number" : null);

    private SweepFileException SizeError(Rule rule, double size, double[] values)
    {
        if (rule.ModelFile is null)
        {
            return Error(rule.Key, rule.Line, size, values, "a whole number from 0 to the limit of 1e15");
        }

        var point = rule.Formula.Uses.Count > 0 ? $" at {parameters.Describe(values)}" : "";
        var fault = Math.Round(size) is >= 0 and <= Model.SizeLimit
            ? "a fractional amount"
            : "not a number from 0 to the limit of 1e15";
        return new(
            InputCode.BadValue,
            rule.Line,
            $"{rule.Key} is {NumberText.Exact(size)}{point}, {fault}",
            $"Give a whole number of molecules, in this file or under start.{(size > 0 ? $" {MoleculeScale.Advice}" : "")}"
        )
        {
            SourceFile = rule.ModelFile,
        };
    }
}
