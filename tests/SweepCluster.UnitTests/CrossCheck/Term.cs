using System.Globalization;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>What a formula can read. <paramref name="Gain"/> is the parameter that sensitivity and solve vary.</summary>
internal readonly record struct Inputs(int[] Sizes, double E, double T, double Gain);

/// <summary>A formula's text for the product beside its value for the reference, so that the reference parses nothing.</summary>
internal sealed record Term(string Text, Func<Inputs, double> Value, bool ReadsTime = false)
{
    public static Term T { get; } = new("t", x => x.T, ReadsTime: true);

    public static Term E { get; } = new("e", x => x.E);

    public static Term Gain { get; } = new("gain", x => x.Gain);

    public static implicit operator Term(double value) => new(value.ToString("R", CultureInfo.InvariantCulture), _ => value);

    public static Term operator +(Term a, Term b) => Infix(a, "+", b, (x, y) => x + y);

    public static Term operator -(Term a, Term b) => Infix(a, "-", b, (x, y) => x - y);

    public static Term operator *(Term a, Term b) => Infix(a, "*", b, (x, y) => x * y);

    public static Term operator /(Term a, Term b) => Infix(a, "/", b, (x, y) => x / y);

    public static Term operator >=(Term a, Term b) => Test(a, ">=", b, (x, y) => x >= y);

    public static Term operator <=(Term a, Term b) => Test(a, "<=", b, (x, y) => x <= y);

    public static Term operator >(Term a, Term b) => Test(a, ">", b, (x, y) => x > y);

    public static Term operator <(Term a, Term b) => Test(a, "<", b, (x, y) => x < y);

    public static Term operator &(Term a, Term b) => Test(a, "and", b, (x, y) => x != 0 && y != 0);

    public static Term operator |(Term a, Term b) => Test(a, "or", b, (x, y) => x != 0 || y != 0);

    public static Term Min(Term a, Term b) => Call("min", a, b, Math.Min);

    public static Term Max(Term a, Term b) => Call("max", a, b, Math.Max);

    public static Term Mod(Term a, Term b) => Call("mod", a, b, (x, y) => x % y);

    public static Term Pow(Term a, Term b) => Call("pow", a, b, Math.Pow);

    public static Term Exp(Term a) => Call("exp", a, Math.Exp);

    public static Term Cos(Term a) => Call("cos", a, Math.Cos);

    public static Term Floor(Term a) => Call("floor", a, Math.Floor);

    public static Term If(Term condition, Term a, Term b) =>
        new(
            $"if({condition}, {a}, {b})",
            x => (condition.Holds(x) ? a : b).Value(x),
            condition.ReadsTime || a.ReadsTime || b.ReadsTime
        );

    public Term Is(Term other) => Test(this, "==", other, (x, y) => x == y);

    public bool Holds(Inputs inputs) => Value(inputs) != 0;

    public override string ToString() => Text;

    private static Term Test(Term a, string sign, Term b, Func<double, double, bool> holds) =>
        Infix(a, sign, b, (x, y) => holds(x, y) ? 1 : 0);

    private static Term Infix(Term a, string sign, Term b, Func<double, double, double> apply) =>
        Call("", a, b, apply) with { Text = $"({a} {sign} {b})" };

    private static Term Call(string name, Term a, Func<double, double> apply) =>
        new($"{name}({a})", x => apply(a.Value(x)), a.ReadsTime);

    private static Term Call(string name, Term a, Term b, Func<double, double, double> apply)
    {
        var (left, right) = (a.Value, b.Value);
        return new($"{name}({a}, {b})", x => apply(left(x), right(x)), a.ReadsTime || b.ReadsTime);
    }
}
