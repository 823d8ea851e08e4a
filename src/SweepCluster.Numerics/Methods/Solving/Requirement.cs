using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Formulas;
using static SweepCluster.Numerics.Formulas.Expression;

namespace SweepCluster.Numerics.Methods.Solving;

/// <summary>The condition of a solved parameter: a formula of the parameters and, after them, of what exact gives.</summary>
internal sealed class Requirement
{
    private const string Readable = "mtc, log10_mtc, probability, log10_probability, risk(T) or quantile(p)";

    private const double LargestPower = 307;

    private readonly int parameterCount;

    // By position after the parameters.
    private readonly List<Reading> readings =
    [
        new(ExactQuantity.Mean),
        new(ExactQuantity.Mean, IsLog10: true),
        new(ExactQuantity.Probability),
        new(ExactQuantity.Probability, IsLog10: true),
    ];

    /// <exception cref="FormulaException">The text is no such condition.</exception>
    public Requirement(string text, IReadOnlyList<string> parameters)
    {
        parameterCount = parameters.Count;
        Formula = Parse(text, parameters);
        if (!Formula.IsCondition || !ReadsQuantity(Formula.Tree))
        {
            var lack = Formula.IsCondition ? "reads no result" : "is not a condition";
            throw new FormulaException(
                InputCode.BadCondition,
                $"'{text}' {lack}",
                $"Compare {Readable} with a value, as in mtc <= 1e4."
            );
        }

        if (IsAveraged && Of(Formula).Any(each => each.Reading.Quantity != ExactQuantity.Average))
        {
            throw new FormulaException(
                InputCode.BadCondition,
                $"'{text}' reads a result outside mean(...), where each draw has its own",
                "Put every result inside a mean, or none, to solve in each draw."
            );
        }

        var equalities = Formula.Tree.Nodes().Where(node => node is Call { Operation: Operation.Equal or Operation.NotEqual });
        if (equalities.Skip(IsEquation ? 1 : 0).Any(ReadsQuantity))
        {
            throw new FormulaException(
                InputCode.BadCondition,
                $"'{text}' would turn only where two numbers are exactly equal",
                "Use <= or >=, or make == the whole condition."
            );
        }
    }

    /// <summary>The results that it can read by name, unless a parameter has that name.</summary>
    public static IReadOnlyList<string> PlainNames { get; } = ["mtc", "log10_mtc", "probability", "log10_probability"];

    public Formula Formula { get; }

    /// <summary>Whether it is a == b, which turns where a - b changes sign.</summary>
    public bool IsEquation => Formula.Tree is Call { Operation: Operation.Equal };

    public bool ReadsProbability => readings.Any(each => each.Quantity == ExactQuantity.Probability && IsRead(each));

    /// <summary>Whether it reads means over the draws.</summary>
    public bool IsAveraged => readings.Exists(each => each.Quantity == ExactQuantity.Average);

    /// <summary>Whether exact must solve the whole passage. One value for all the draws is spared that if it reads only risks.</summary>
    public bool NeedsMean =>
        !IsAveraged || readings.Any(each => each.Quantity is not (ExactQuantity.Risk or ExactQuantity.Average) && IsRead(each));

    /// <summary>It and the arguments of its risks, quantiles and means.</summary>
    public IEnumerable<Formula> Formulas => readings.Select(reading => reading.Argument).OfType<Formula>().Prepend(Formula);

    /// <summary>What exact is asked, at these values of the parameters.</summary>
    /// <exception cref="NoAnswerException">A horizon or a share is not allowed.</exception>
    public MethodRequest RequestAt(double[] values)
    {
        var given = new Dictionary<MethodOption, double[]>();
        foreach (var same in readings.Where(reading => reading.Option is not null).GroupBy(reading => reading.Option!))
        {
            given[same.Key] = [.. same.Select(reading => reading.CheckedArgument(values)).Distinct().Order()];
        }

        if (!NeedsMean)
        {
            given[MethodOption.Mean] = [0];
        }

        return new(MethodCatalog.Exact, new(given));
    }

    /// <param name="value">Of the solved parameter.</param>
    /// <param name="values">Of all the parameters.</param>
    /// <exception cref="NoAnswerException">Exact does not give all that it reads, or it is neither true nor false.</exception>
    public RequirementTrial Evaluate(double value, double[] values, ExactAnswer answer) =>
        Judge(value, values, Read(Formula, values, answer));

    /// <summary>The same for a condition on means.</summary>
    /// <param name="draws">Each with the values of all the parameters, and a weight on any scale.</param>
    /// <exception cref="NoAnswerException">A draw lacks what it reads, or it is neither true nor false.</exception>
    public RequirementTrial Evaluate(double value, IEnumerable<(double[] Values, ExactAnswer Answer, double Weight)> draws)
    {
        var means = Of(Formula).ToArray();
        var sums = new double[means.Length];
        var (total, scenario) = (0.0, Array.Empty<double>());
        foreach (var (values, answer, weight) in draws)
        {
            foreach (var (i, (_, mean)) in means.Index())
            {
                sums[i] += weight * mean.Argument!.Evaluate(WithResults(values, Read(mean.Argument, values, answer)));
            }

            (total, scenario) = (total + weight, values);
        }

        Result ToResult((int Position, Reading Reading) mean, double sum)
        {
            var name = mean.Reading.Argument!.Tree is Variable { Position: var at } && readings[at - parameterCount] is var inner
                ? $"mean({(inner.IsLog10 ? "log10_" : "")}{inner.Name(inner.Argument?.Evaluate(scenario) ?? 0)})"
                : "the mean";
            return new(mean.Position, name, Math.Log10(Math.Abs(sum / total)), sum / total, IsPower: sum >= 0);
        }

        return Judge(value, scenario, [.. means.Zip(sums, ToResult)]);
    }

    private IEnumerable<(int Position, Reading Reading)> Of(Formula formula) =>
        formula.Uses.Where(use => use >= parameterCount).Order().Select(use => (use, readings[use - parameterCount]));

    private bool IsRead(Reading reading) => Formulas.SelectMany(Of).Any(each => each.Reading == reading);

    private Result[] Read(Formula formula, double[] values, ExactAnswer answer) =>
        [
            .. from each in Of(formula)
            let argument = each.Reading.Argument?.Evaluate(values) ?? 0
            let log10 = answer.Log10Of(each.Reading.Quantity, argument)
            let isPower = !each.Reading.IsLog10
            select new Result(each.Position, each.Reading.Name(argument), log10, isPower ? ToDouble(log10) : log10, isPower),
        ];

    private double[] WithResults(double[] values, Result[] results)
    {
        double[] variables = [.. values, .. new double[readings.Count]];
        Array.ForEach(results, result => variables[result.Position] = result.Value);
        return variables;
    }

    private RequirementTrial Judge(double value, double[] values, Result[] results)
    {
        var variables = WithResults(values, results);
        var logs = results.Where(each => each.IsPower).ToDictionary(each => each.Position, each => each.Log10);
        var margin = Margin(Formula.Tree, variables, logs);
        var truth = Formula.Evaluate(variables);
        if (double.IsNaN(truth))
        {
            throw new NoAnswerException(
                Estimate.Undefined(ReasonCode.UndecidedCondition, $"'{Formula.Text}' is neither true nor false")
            );
        }

        // A result beyond a double's range is somewhere between the last double and 0 or infinity, and both must agree.
        foreach (var (position, log10) in logs)
        {
            variables[position] = Math.Pow(10, Math.Abs(log10) > LargestPower ? log10 * double.PositiveInfinity : log10);
        }

        var holds = IsEquation ? margin >= 0 : truth != 0;
        var distance = double.IsNaN(margin) ? double.PositiveInfinity : Math.Abs(margin);
        var shown = results.Select(each => (each.Name, each.Log10, IsNegative: IsAveraged && each.Value < 0));
        var trial = new RequirementTrial(value, holds, distance, [.. shown.Distinct()]);
        return holds == (IsEquation ? Margin(Formula.Tree, variables, logs) >= 0 : Formula.Evaluate(variables) != 0)
            ? trial
            : throw NoAnswerException.Skip(
                ReasonCode.BeyondDouble,
                $"{trial.Describe()}, beyond a double's range; use log10_mtc or log10_probability"
            );
    }

    private static double ToDouble(double log10) =>
        Math.Pow(10, double.IsFinite(log10) ? Math.Clamp(log10, -LargestPower, LargestPower) : log10);

    // Above 0 where the condition holds. The results are far nearer to straight lines in the logarithm.
    private static double Margin(Expression node, double[] variables, Dictionary<int, double> logs)
    {
        double Of(Expression? operand) => Margin(operand!, variables, logs);
        double Log10(Expression side, double value) =>
            side is Variable variable && logs.TryGetValue(variable.Position, out var log10) ? log10 : Math.Log10(value);
        switch (node)
        {
            case Call { Operation: Operation.And } both:
                return Math.Min(Of(both.First), Of(both.Second));
            case Call { Operation: Operation.Or } either:
                return Math.Max(Of(either.First), Of(either.Second));
            case Call { Operation: Operation.Not } denial:
                return -Of(denial.First);
            case Call { Operation: Operation.Less or Operation.LessOrEqual or Operation.Equal } comparison:
                var left = ScalarCompiler.Compile(comparison.First)(variables);
                var right = ScalarCompiler.Compile(comparison.Second!)(variables);
                var readsLog = comparison.Nodes().Any(each => each is Variable at && logs.ContainsKey(at.Position));
                var useLogs = readsLog && left >= 0 && right >= 0;
                var difference = useLogs ? Log10(comparison.Second!, right) - Log10(comparison.First, left) : right - left;
                return double.IsNaN(difference) && left == right ? 0 : difference;
            default:
                return ScalarCompiler.Compile(node)(variables) != 0 ? double.PositiveInfinity : double.NegativeInfinity;
        }
    }

    private bool ReadsQuantity(Expression tree) => tree.Nodes().Any(node => node is Variable at && at.Position >= parameterCount);

    private Formula Parse(string text, IReadOnlyList<string> parameters)
    {
        var functions = new Dictionary<string, Functions.Function>
        {
            ["risk"] = new(1, 1, arguments => Add(ExactQuantity.Risk, arguments[0], text)),
            ["quantile"] = new(1, 1, arguments => Add(ExactQuantity.Quantile, arguments[0], text)),
            ["mean"] = new(1, 1, arguments => AddMean(arguments[0], text)),
        };
        try
        {
            return new(text, new FormulaParser(text, [.. parameters, .. PlainNames]) { OwnFunctions = functions }.Parse());
        }
        catch (FormulaException error) when (error.Code == InputCode.UnknownName)
        {
            var guess = error.Suggestion is { } name ? $"Did you mean '{name}'? " : "";
            throw new FormulaException(
                error.Code,
                error.Message,
                $"{guess}The condition can read {Readable}, and the parameters."
            );
        }
    }

    private Variable Add(ExactQuantity quantity, Expression argument, string text)
    {
        if (ReadsQuantity(argument))
        {
            var cause = $"in '{text}', a risk or a quantile is taken at a result";
            throw new FormulaException(InputCode.BadCondition, cause, "Give it a number or a parameter.");
        }

        var reading = new Reading(quantity, Argument: new(text, argument));
        if (reading.Argument!.Uses.Count == 0 && reading.FindFault(reading.Argument.Evaluate([])) is { } fault)
        {
            throw new FormulaException(InputCode.BadValue, fault, "Write, for example, risk(50) or quantile(0.5).");
        }

        readings.Add(reading);
        return new(parameterCount + readings.Count - 1);
    }

    private Variable AddMean(Expression argument, string text)
    {
        var formula = new Formula(text, argument);
        if (!ReadsQuantity(argument) || Of(formula).Any(each => each.Reading.Quantity == ExactQuantity.Average))
        {
            var cause = $"in '{text}', a mean is not of a result in each draw";
            throw new FormulaException(InputCode.BadCondition, cause, "Write, for example, mean(risk(50)).");
        }

        readings.Add(new(ExactQuantity.Average, Argument: formula));
        return new(parameterCount + readings.Count - 1);
    }

    /// <param name="Value">As the formula reads it.</param>
    /// <param name="IsPower">Whether that is ten to the <paramref name="Log10"/>.</param>
    private readonly record struct Result(int Position, string Name, double Log10, double Value, bool IsPower);

    private sealed record Reading(ExactQuantity Quantity, bool IsLog10 = false, Formula? Argument = null)
    {
        public MethodOption? Option =>
            Quantity switch
            {
                ExactQuantity.Risk => MethodOption.Horizons,
                ExactQuantity.Quantile => MethodOption.Quantiles,
                _ => null,
            };

        public string Name(double argument) =>
            Quantity switch
            {
                ExactQuantity.Mean => "mtc",
                ExactQuantity.Probability => "probability",
                ExactQuantity.Risk => $"risk({NumberText.Exact(argument)})",
                _ => $"quantile({NumberText.Exact(argument)})",
            };

        public string? FindFault(double argument) =>
            Option!.Allows(argument) ? null
            : Quantity == ExactQuantity.Risk ? $"{Name(argument)} needs a finite time above 0"
            : $"{Name(argument)} needs a share above 0 and below 1";

        public double CheckedArgument(double[] values)
        {
            var argument = Argument!.Evaluate(values);
            return FindFault(argument) is { } fault ? throw NoAnswerException.Skip(ReasonCode.BadArgument, fault) : argument;
        }
    }
}

/// <param name="Results">What the condition read there.</param>
internal sealed record RequirementTrial(
    double Value,
    bool Holds,
    double Distance,
    (string Name, double Log10, bool IsNegative)[] Results
) : Trial(Value, Holds, Distance)
{
    /// <inheritdoc cref="ExactAnswer.PastTarget"/>
    public bool IsPastTarget { get; init; }

    public string Describe() =>
        string.Join(" and ", Results.Select(each => $"{each.Name} is {(each.IsNegative ? "-" : "")}{DescribePower(each.Log10)}"));

    private static string DescribePower(double log10) =>
        double.IsFinite(log10) ? NumberText.PowerOfTen(log10, 4)
        : log10 > 0 ? "infinite"
        : "0";
}
