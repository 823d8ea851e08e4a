namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>Richardson's rule: from solutions whose error is a power series in a small number, finds those at 0.</summary>
/// <param name="tolerance">The limits are found when one more solution moves no needed answer by more.</param>
/// <param name="isRegular">
/// False if only the first term of the series is certain. Then the others are left alone, and as two solutions may agree by
/// chance, it takes three.
/// </param>
internal sealed class Richardson(double tolerance, bool isRegular = true)
{
    private const int FewestSolutions = 3;
    private const int MostUsed = 6;

    private readonly List<(double Small, TransientResults Results)> known = [];
    private TransientResults previous = [];
    private int agreed;

    /// <summary>Takes solutions until the limits are found; null if they run out first.</summary>
    public TransientResults? Extrapolate(IEnumerable<(double Small, TransientResults Results)> solutions) =>
        solutions.Select(each => Add(each.Small, each.Results)).FirstOrDefault(limits => limits is not null);

    /// <summary>The limits, if they are found with this solution.</summary>
    public TransientResults? Add(double small, TransientResults answers)
    {
        known.Add((small, answers));
        var limits = new TransientResults();
        foreach (var key in answers.Keys)
        {
            limits[key] = Limit(key);
        }

        agreed = known.Count >= FewestSolutions && limits.Agrees(previous, tolerance) ? agreed + 1 : 0;
        if (agreed < (isRegular ? 1 : 2))
        {
            previous = limits;
            return null;
        }

        limits.KeepAgreeing(previous, tolerance);
        return limits;
    }

    // Neville's scheme, from the finest solution back for as long as they have the answer.
    private double Limit(ResultKey key)
    {
        Span<double> values = stackalloc double[MostUsed];
        var count = 0;
        for (; count < Math.Min(isRegular ? MostUsed : 2, known.Count); count++)
        {
            if (!known[^(count + 1)].Results.TryGetValue(key, out values[count]) || !double.IsFinite(values[count]))
            {
                break;
            }
        }

        for (var order = 1; order < count; order++)
        {
            for (var i = 0; i + order < count; i++)
            {
                values[i] += (values[i] - values[i + 1]) / ((known[^(i + order + 1)].Small / known[^(i + 1)].Small) - 1);
            }
        }

        return count == 0 ? known[^1].Results[key] : values[0];
    }
}
