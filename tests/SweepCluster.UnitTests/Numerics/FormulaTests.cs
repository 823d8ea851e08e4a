using SweepCluster.Numerics.Formulas;

namespace SweepCluster.UnitTests.Numerics;

public class FormulaTests
{
    [Fact]
    public void The_table_of_operations_has_each_once_and_says_which_are_conditions()
    {
        Assert.Equal(Enum.GetValues<Operation>(), Operations.All.Select(row => row.Operation).Order());
        foreach (var row in Operations.All.Where(row => row.Operands < 3))
        {
            double[] operands = [-2.5, 0, 0.3, 7];
            var values = operands.SelectMany(_ => operands, (x, y) => Arithmetic.Apply(row.Operation, x, y)).ToArray();
            Assert.Equal(values.All(value => value is 0 or 1), row.Kind is OperationKind.Comparison or OperationKind.Logical);
            Assert.True(row.Kind != OperationKind.Rounding || values.All(double.IsInteger));
        }
    }

    private static readonly string[] Names = ["n", "N", "rate"];

    [Theory]
    [InlineData("1 + 2*3 - 4", 3)]
    [InlineData("8 - 2 - 1", 5)]
    [InlineData("1/2/4", 0.125)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3**2", 512)]
    [InlineData("2^-1*4", 2)]
    [InlineData("N - n", 47)]
    [InlineData("1e3*.5", 500)]
    [InlineData("n < N and not rate > 1", 1)]
    [InlineData("1 > 0 or 1 > 0 and 0 > 1", 1)]
    [InlineData("if(n == 3, 1, ln(-1))", 1)]
    [InlineData("min(n, N, 2) + max(n, N)", 52)]
    [InlineData("round(2.5) + floor(2.5) + ceil(2.5) + abs(-1)", 9)]
    [InlineData("log10(1000) + sqrt(16) + ln(exp(0))", 7)]
    [InlineData("ln(-1) < 1", double.NaN)]
    [InlineData("if(n > 1, inf, 0)", double.PositiveInfinity)]
    public void Formulas_mean_what_mathematics_does(string text, double value) =>
        Assert.Equal(value, Formula.Parse(text, Names).Evaluate([3, 50, 0.5]));

    [Theory]
    [InlineData("n^2", "pow(n, 2)|n**2|n.^2|POWER(n, 2)|np.power(n, 2)|math.pow(n, 2.0)|=(n)^+2")]
    [InlineData("if(n > 1, N, 0)", "ifelse(1 < n, N, 0)|IF(n>1,N,0)|np.where(n > 1, N, 0)|N if n > 1 else 0|if (n > 1) N else 0")]
    [InlineData("n > 1 and N < 5", "n > 1 && N < 5|n > 1 & N < 5|(n > 1) & (N < 5)|AND(n > 1, N < 5)")]
    [InlineData("not n >= 1", "!(n >= 1)|~(n ≥ 1)|NOT(n >= 1)")]
    [InlineData("(not n) and N", "!n && N|~n & N")]
    [InlineData("(not n > 5)*N + 1", "=NOT(n>5)*N+1|NOT(n > 5)*N + 1|Not(n > 5)*N + 1|=not (n>5)*N+1")]
    [InlineData("N*(not n) - 1", "=N*NOT(n)-1|N*NOT(n) - 1")]
    [InlineData("not ((n + 1)*2 > N)", "not (n + 1)*2 > N|not(n + 1)*2 > N|NOT (n + 1)*2 > N")]
    [InlineData("n != 1", "n ~= 1|n <> 1|n ≠ 1")]
    [InlineData("n*N/rate", "n.*N./rate|n × N ÷ rate|n·N/rate")]
    [InlineData("1000 - n*1e-3", "1_000 \u2013 n*1e\u20133|1e3 \u2212 n*0.001")]
    [InlineData("mod(2*n, 3)", "2*n % 3|(2*n) %% 3|MOD(2*n, 3)")]
    [InlineData("2*mod(n, 3)", "2*n %% 3|2*(n%3)")]
    [InlineData("floor(n/2)", "n // 2|n %/% 2")]
    [InlineData("ceil(ln(n))", "ceiling(np.log(n))|math.ceil(math.log(n))")]
    [InlineData("log2(n)*pi", "log(n, 2)*np.pi|LOG(n, 2)*PI()|log2(n)*π")]
    [InlineData("max(max(n, N), 1)", "pmax(n, N, 1)|np.maximum(np.maximum(n, N), 1)")]
    public void Every_spelling_of_one_thing_gives_the_same_tree(string plain, string others) =>
        Assert.All(others.Split('|'), other => Assert.Equal(Formula.Parse(plain, Names).Tree, Formula.Parse(other, Names).Tree));

    [Theory]
    [InlineData("n < 1 || N > 1 && rate > 1", 0)]
    [InlineData("n > 1 | N > 1 & rate > 1", 1)]
    [InlineData("mod(-7, 3) + 10*mod(7, -3)", -18)]
    [InlineData("sign(-n) + sign(0)", -1)]
    [InlineData("sin(pi/6) + cos(pi) + tan(pi/4)", 0.5)]
    [InlineData("sinh(ln(2)) + cosh(ln(2)) + tanh(ln(2))", 2.6)]
    [InlineData("4*atan(1)", Math.PI)]
    [InlineData("log(81, n)", 4)]
    public void Borrowed_functions_keep_their_meaning(string text, double value) =>
        Assert.Equal(value, Formula.Parse(text, Names).Evaluate([3, 50, 0.5]), 1e-14);

    [Fact]
    public void A_parameter_wins_over_a_built_in_name() =>
        Assert.Equal(
            1 + 2 + 4 + 8 + 16 + 32,
            Formula
                .Parse("pi + sin + mod + r.max + \u00B5 + Or", ["pi", "sin", "mod", "r.max", "\u03BC", "Or"])
                .Evaluate([1, 2, 4, 8, 16, 32])
        );

    [Theory]
    [InlineData("(0.7 - 0.01*n)*n", 70, 0)]
    [InlineData("0.01*n - 0.7", 70, 0)]
    [InlineData("-0.7 + 0.01*n", 70, 0)]
    [InlineData("1 - n/(0.7/0.01)", 70, 0)]
    [InlineData("0.7*n - 0.7*n^2/30", 30, 0)]
    [InlineData("(1.001 - 1)*n - 1e-5*n^2", 100, 0)]
    [InlineData("1 - 0.9999 - 0.0001*n", 1, 0)]
    [InlineData("n + 0.1 <= 0.3", 0.2, 1)]
    [InlineData("n + 0.1 > 0.3", 0.2, 0)]
    [InlineData("n == 0.3", 0.1 + 0.2, 1)]
    [InlineData("0.3 - n - 0.1 >= 0", 0.2, 1)]
    [InlineData("n < 0.1*30", 3, 0)]
    [InlineData("ceil(0.1*n)", 30, 3)]
    [InlineData("floor(0.29*n)", 100, 29)]
    [InlineData("mod(n, 0.1)", 0.3, 0)]
    [InlineData("mod(n, 0.1)", 1, 0)]
    public void Rounding_errors_do_not_decide(string text, double n, double value) =>
        Assert.Equal(value, Formula.Parse(text, Names).Evaluate([n, 0, 0]));

    [Theory]
    [InlineData("n < 1e15", 1e15 - 1, 1)]
    [InlineData("n == 1e15", 1e15 - 1, 0)]
    [InlineData("1e15 - n", 1e15 - 1, 1)]
    [InlineData("1 - n/1e15", 1e15 - 1, 1 - ((1e15 - 1) / 1e15))]
    [InlineData("floor(n/10)", 1e15 - 1, 1e14 - 1)]
    [InlineData("mod(n, 10)", 1e15 - 1, 9)]
    [InlineData("2e-300 - n", 1e-300, 1e-300)]
    [InlineData("n > 0 and n < inf", 1e-300, 1)]
    [InlineData("ceil(n)", 1e-300, 1)]
    [InlineData("1 - exp(-1e-9*n) > 0", 1, 1)]
    [InlineData("1 - exp(-2e-16*n) > 0", 1, 1)]
    [InlineData("0.7 - n", 0.70000000000001, 0.7 - 0.70000000000001)]
    public void Real_differences_stay_however_small(string text, double n, double value) =>
        Assert.Equal(value, Formula.Parse(text, Names).Evaluate([n, 0, 0]));

    [Fact]
    public void Compiled_code_gives_the_bits_of_the_tree()
    {
        double[] numbers = [0, 1, -1, 3, 30, 0.1, 0.2, 0.3, 0.1 + 0.2, 1e15, 1e300, double.NaN, double.PositiveInfinity];
        var operations = Enum.GetValues<Operation>();
        var random = new Random(1);
        Expression Grow(int depth)
        {
            if (depth == 0 || random.Next(4) == 0)
            {
                var position = random.Next(numbers.Length);
                return random.Next(2) == 0 ? new Expression.Number(numbers[position]) : new Expression.Variable(position);
            }

            var operation = operations[random.Next(operations.Length)];
            var second = operation >= Operation.Add ? Grow(depth - 1) : null;
            return new Expression.Call(operation, Grow(depth - 1), second, operation == Operation.If ? Grow(depth - 1) : null);
        }

        for (var i = 0; i < 50_000; i++)
        {
            var tree = Grow(3);
            Assert.Equal(RoundOff.Evaluate(tree, numbers), ScalarCompiler.Compile(tree)(numbers));
        }
    }

    [Fact]
    public void A_key_follows_the_tree_and_the_names()
    {
        static object Key(string text, params string[] names) => Formula.Parse(text, names).Digest(default, names);

        Assert.Equal(Key("a^2 + b", "a", "b"), Key("pow(a, 2.0)+b", "b", "a"));
        Assert.NotEqual(Key("not a", "a", "nota"), Key("nota", "a", "nota"));
        Assert.NotEqual(Key("a - (b - a)", "a", "b"), Key("a - b - a", "a", "b"));
    }

    [Theory]
    [InlineData("2*rat", "unknown name 'rat'", "'rate'")]
    [InlineData("log(n)", "base 10 in Excel", "ln or log10")]
    [InlineData("N(1 + n)", "not a function", "N*(")]
    [InlineData("asin(n)", "unknown function", "Use one of")]
    [InlineData("2n", "no operator", "2*n")]
    [InlineData("2(n + 1)", "no operator", "2*(...)")]
    [InlineData("10 000", "no operator", "without separators")]
    [InlineData("e^n", "unknown name 'e'", "exp(x)")]
    [InlineData("!n == 1", "R would negate", "!(a == b)")]
    [InlineData("n.^2.^N", "chains two powers", "(a^b)^c")]
    [InlineData("5% - n", "percentage", "0.05")]
    [InlineData("10\u201350", "range or a difference", "from: 10")]
    [InlineData("MAX(0;0,5)", "semicolon", "commas")]
    [InlineData("np.round(n/2)", "halves to even", "round")]
    [InlineData("(1 + n", "ends too soon", "')'")]
    [InlineData("1 < n < 5", "chains", "and")]
    [InlineData("0,5", "comma", "0.5")]
    [InlineData("sqrt(1, 2)", "2 arguments", "1")]
    [InlineData("1e999", "beyond the range", "1e308")]
    [InlineData("1e-999", "beyond the range", "1e-308")]
    public void A_bad_formula_gives_its_cause_and_a_fix(string text, string cause, string fix)
    {
        var error = Assert.Throws<FormulaException>(() => Formula.Parse(text, Names));

        Assert.Contains(cause, error.Message);
        Assert.Contains(fix, error.Fix);
    }

    [Fact]
    public void Length_and_depth_have_limits()
    {
        Assert.Contains("limit", Assert.Throws<FormulaException>(() => Formula.Parse(new string('(', 500) + "1", Names)).Message);
        Assert.Contains(
            "limit",
            Assert.Throws<FormulaException>(() => Formula.Parse(string.Join('+', new int[5000]), Names)).Message
        );
    }
}
