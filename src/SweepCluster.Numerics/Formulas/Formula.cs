namespace SweepCluster.Numerics.Formulas;

/// <summary>Computes a number from the values of the names that it was parsed with, in their order.</summary>
internal delegate double Evaluator(ReadOnlySpan<double> values);

/// <summary>Arithmetic over named numbers. It is data: nothing in it can reach code, files or the database.</summary>
/// <param name="Uses">The positions of the names that it reads.</param>
/// <param name="IsCondition">Whether it ends in a comparison or a logical operator, and so gives 1 or 0.</param>
internal sealed record Formula(string Text, Evaluator Evaluate, IReadOnlySet<int> Uses, bool IsCondition = false)
{
    public static Formula Constant(double value) => new(NumberText.Exact(value), _ => value, new HashSet<int>());

    /// <exception cref="FormulaException">The text is not a formula of these names.</exception>
    public static Formula Parse(string text, IReadOnlyList<string> names) => new FormulaParser(text, names).Parse();

    public static bool IsName(string text) =>
        text.Length > 0
        && !char.IsAsciiDigit(text[0])
        && text.All(IsNameCharacter)
        && text is not ("and" or "or" or "not")
        && !Functions.All.ContainsKey(text)
        && !NumberText.TryParse(text, out _);

    public static bool IsNameCharacter(char character) =>
        char.IsLetter(character) || char.IsAsciiDigit(character) || character == '_';
}

/// <summary>What is wrong with a formula, and how to mend it.</summary>
internal sealed class FormulaException(string cause, string fix) : Exception(cause)
{
    public string Fix => fix;
}
