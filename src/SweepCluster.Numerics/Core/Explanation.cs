namespace SweepCluster.Numerics.Core;

/// <summary>Why there is no answer, or a note on one. Logic reads the code, and only people read the text.</summary>
/// <param name="Next">What else there is to say.</param>
internal sealed record Explanation(ReasonCode Code, string Text, Explanation? Next = null)
{
    /// <summary>The method that the text goes on from, as in "wkb is for one species only"; otherwise null.</summary>
    public string? Subject { get; init; }

    public IEnumerable<ReasonCode> Codes => Next is null ? [Code] : Next.Codes.Prepend(Code);

    private string Statement => Subject is null ? Text : $"{Subject} {Text}";

    public Explanation Append(Explanation last) => this with { Next = Next?.Append(last) ?? last };

    /// <summary>Its first statement of a kind, alone; null if it has none.</summary>
    public Explanation? Find(ReasonCode code) => Code == code ? this with { Next = null } : Next?.Find(code);

    /// <summary>The same with some words before it.</summary>
    public Explanation After(string opening) => new(Code, opening + Statement, Next);

    public override string ToString() => Next is null ? Statement : $"{Statement}; also, {Next}";
}
