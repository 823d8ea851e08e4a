using SweepCluster.Numerics.Chains;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Distribution;
using SweepCluster.Numerics.Methods.Ensemble;
using SweepCluster.Numerics.Methods.Sensitivity;
using SweepCluster.Numerics.Methods.Solving;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics;

/// <summary>
/// A population with a start and the states in which its passage ends, of which questions can be asked. It is immutable. A wrong
/// argument throws an <see cref="ArgumentException"/>.
/// </summary>
public sealed class Scenario
{
    private readonly Population population;
    private readonly ProblemBuilder question;

    internal Scenario(Population population, ProblemBuilder question)
    {
        this.population = population;
        this.question = question;
    }

    private ModelParts Parts => population.Parts;

    /// <summary>Sets what counts as success: a condition such as <c>A &gt;= 60</c>, or for one species a size.</summary>
    public Scenario WithTarget(Term target) => new(population, question with { Target = QuestionParts.ParseExit(Parts, target) });

    /// <summary>Sets a condition, or for one species a size, that ends the passage without success.</summary>
    public Scenario WithFailure(Term failure) =>
        new(population, question with { Failure = QuestionParts.ParseExit(Parts, failure) });

    /// <summary>Sets a ceiling that is part of the model: a jump past it ends there.</summary>
    public Scenario WithMaxSize(string species, Term size)
    {
        var ceilings = question.MaxSize.ToArray();
        ceilings[Parts.PositionOf(species)] = QuestionParts.ParseSize(Parts, size);
        return new(population, question with { MaxSize = ceilings });
    }

    /// <summary>The same question with another value of one of the population's parameters.</summary>
    public Scenario WithParameter(string name, double value)
    {
        Arguments.PositionOf("parameter", name, Parts.Parameters);
        return new(population.WithParameter(name, value), question);
    }

    /// <summary>The time to the target and, with a failure, the chance of getting there.</summary>
    /// <param name="method">A method as sweep files name it.</param>
    /// <param name="options">Its options as sweep files name them. Repeat horizons or quantiles for several.</param>
    public PassageTime Solve(
        string method = "exact",
        IEnumerable<(string Name, double Value)>? options = null,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        var request = Arguments.Request(method, MethodCatalog.All, options ?? []);
        Estimate Answer()
        {
            var analysis = Analyse(population.Values, cancellation);
            var key = request.Method is ISamplingMethod ? StreamKey(analysis, analysis.FindPassageKey() ?? default) : default;
            return request.Answer(analysis, key.StreamFor(method, seed));
        }

        return new(NoAnswerException.Catch(Answer, outcome => outcome));
    }

    /// <summary>The first value of a parameter at which a condition turns, on the side where it holds.</summary>
    /// <param name="condition">Of the exact mtc, probability, risk(T) or quantile(p), as in <c>mtc &gt;= 100</c>.</param>
    /// <param name="step">Between the values that may be the answer; without it, the answer has nine digits.</param>
    /// <param name="logScale">Whether to search evenly in the logarithm.</param>
    public SolvedValue SolveFor(
        string parameter,
        string condition,
        double from,
        double to,
        double? step = null,
        bool logScale = false,
        CancellationToken cancellation = default
    )
    {
        var position = Arguments.PositionOf("parameter", parameter, Parts.Parameters);
        var requirement = Arguments.Parsed(() => new Requirement(condition, Parts.Parameters));
        var range = new SolveRange(from, to, logScale, step is null ? null : Math.Abs(step.Value));
        var fault = range.FindFault();
        Arguments.Require(fault is null, $"The range {fault?.Cause}. {fault?.Fix}");
        Arguments.Require(!requirement.ReadsProbability || question.Failure is not null, "A probability needs WithFailure.");
        var solution = new ParameterSolver(parameter, requirement, range).Solve(value =>
        {
            var values = population.ValuesWith(position, value);
            return (values, Analyse(values, cancellation));
        });
        return new(solution);
    }

    /// <summary>The elasticities ∂ln(quantity)/∂ln(parameter) of mtc and probability, with the question held.</summary>
    /// <param name="parameters">By default, all that are finite and not 0. One that only the question reads has no row.</param>
    /// <exception cref="InvalidOperationException">There is no exact answer, or a parameter has no elasticity.</exception>
    public IReadOnlyList<(string Parameter, string Quantity, double Elasticity)> Sensitivities(
        IEnumerable<string>? parameters = null,
        CancellationToken cancellation = default
    )
    {
        var positions = (parameters ?? []).Select(name => (double)Arguments.PositionOf("parameter", name, Parts.Parameters));
        var found = Compute("sensitivity", positions.Select(position => ("parameters", position)), null, cancellation);
        return [.. found.Select(series => (series.Variable, series.Label, series.Y[0]))];
    }

    /// <summary>The mean and standard deviation of each species over many runs. A run that has ended keeps its state.</summary>
    /// <exception cref="InvalidOperationException">The model fails at a state that a run reaches, or explodes.</exception>
    public IReadOnlyList<(double Time, string Species, double Mean, double Sd)> Ensemble(
        IEnumerable<double> times,
        int runs = 1000,
        long seed = 1,
        CancellationToken cancellation = default
    ) =>
        [
            .. from series in Compute("ensemble", [("runs", runs), .. times.Select(time => ("times", time))], seed, cancellation)
            where !EnsembleQuantiles.IsQuantile(series)
            from row in series.X.Zip(series.Y, series.Z!)
            select (row.First, series.Variable, row.Second, row.Third),
        ];

    /// <summary>The least size of each species that each share of many runs do not pass, to 0.1%.</summary>
    /// <exception cref="InvalidOperationException">The model fails at a state that a run reaches, or explodes.</exception>
    public IReadOnlyList<(double Time, string Species, double Share, double Size)> Quantiles(
        IEnumerable<double> times,
        IEnumerable<double> shares,
        int runs = 1000,
        long seed = 1,
        CancellationToken cancellation = default
    )
    {
        (string, double)[] options =
        [
            ("runs", runs),
            .. times.Select(time => ("times", time)),
            .. shares.Select(share => ("quantiles", share)),
        ];
        return
        [
            .. from series in Compute("ensemble", options, seed, cancellation).Where(EnsembleQuantiles.IsQuantile)
            from row in series.X.Zip(series.Y)
            select (row.First, series.Variable, EnsembleQuantiles.ShareOf(series), row.Second),
        ];
    }

    /// <summary>The exact law of each species' size at each time. Infinity is the long run.</summary>
    /// <exception cref="InvalidOperationException">There is no such law, or the states are too many.</exception>
    public IReadOnlyList<(double Time, string Species, long Size, double Log10Probability)> Distribution(
        IEnumerable<double> times,
        CancellationToken cancellation = default
    ) =>
        [
            .. from series in Compute("distribution", times.Select(time => ("times", time)), null, cancellation)
            let time = DistributionOutput.TimeOf(series.Label)
            from row in series.X.Zip(series.Y)
            select (time, series.Variable, (long)row.First, row.Second),
        ];

    // A function cannot be hashed, so a stream's key takes in the rates themselves near the start.
    private static ContentKey StreamKey(ProblemAnalysis analysis, ContentKey asked) =>
        analysis.Problem is { Model: OwnModel, CanRun: true } && !analysis.Model.Definition.Updates.Any()
            ? ModelCheck.SearchNearStart(analysis).Fingerprint(asked)
            : asked;

    private ProblemAnalysis Analyse(double[] values, CancellationToken cancellation, IParameterPoint? parameters = null)
    {
        var analysis = new ProblemAnalysis(question.Build(population.Bind(values), values, parameters), cancellation);
        ModelCheck.Run(analysis);
        return analysis;
    }

    // The positions of the parameters that the question reads and the model does not.
    private IEnumerable<int> FindQuestionOnly(Model model) =>
        question
            .Rules.SelectMany(rule => rule?.Formula.Uses.ToArray() ?? [])
            .Where(position => position < Parts.Parameters.Count && !model.Definition.Reads(position));

    private Series[] Compute(string output, IEnumerable<(string, double)> options, long? seed, CancellationToken cancellation)
    {
        var asked = Arguments.Request(output, MethodCatalog.Outputs, options);
        Series[] Rows()
        {
            var analysis = Analyse(population.Values, cancellation, new ParameterPoint(population));
            var request = SensitivityOutput.Complete(asked, [], FindQuestionOnly(analysis.Model));
            var stream = seed is null ? default : StreamKey(analysis, analysis.Problem.Key).StreamFor(output, seed.Value);
            try
            {
                return request.Compute(analysis, stream);
            }
            catch (IncompleteOutputException noted) when (noted.Outcome.Status == Status.Ok)
            {
                return noted.Series;
            }
        }

        return NoAnswerException.Catch(Rows, outcome => throw new InvalidOperationException(outcome.Reason));
    }

    private sealed class ParameterPoint(Population population) : IParameterPoint
    {
        public IReadOnlyList<string> Names => population.Parts.Parameters;

        public double[] Values => population.Values;

        public ContentKey Key => default(ContentKey).With(string.Join(' ', Names), Values);

        public bool IsFormula(int position) => false;

        public Model ModelWith(int position, double value) => population.Bind(population.ValuesWith(position, value));
    }
}
