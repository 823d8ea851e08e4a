namespace SweepCluster.Numerics.Chains.Transient;

/// <summary>Richardson's rule: extrapolates solutions whose error is a power series in some small number to where that is 0.</summary>
internal static class Richardson
{
    private const int FewestSolutions = 3;
    private const int MostUsed = 6;

    /// <summary>Takes solutions until one more moves no needed answer by more than the tolerance; null if they run out first.</summary>
    public static Answers? Extrapolate(IEnumerable<(double Small, Answers Answers)> solutions, double tolerance)
    {
        var known = new List<(double Small, Answers Answers)>();
        var previous = new Answers();
        foreach (var solution in solutions)
        {
            known.Add(solution);
            var limits = new Answers();
            foreach (var key in solution.Answers.Keys)
            {
                limits[key] = Limit(known, key);
            }

            if (known.Count >= FewestSolutions && limits.Agrees(previous, tolerance))
            {
                limits.KeepAgreeing(previous, tolerance);
                return limits;
            }

            previous = limits;
        }

        return null;
    }

    // Neville's scheme, from the finest solution back for as long as they have the answer.
    private static double Limit(List<(double Small, Answers Answers)> known, AnswerKey key)
    {
        Span<double> values = stackalloc double[MostUsed];
        var count = 0;
        while (count < Math.Min(MostUsed, known.Count) && known[^(count + 1)].Answers.TryGetValue(key, out var log) && double.IsFinite(log))
        {
            values[count++] = log;
        }

        for (var order = 1; order < count; order++)
        {
            for (var i = 0; i + order < count; i++)
            {
                values[i] += (values[i] - values[i + 1]) / ((known[^(i + order + 1)].Small / known[^(i + 1)].Small) - 1);
            }
        }

        return count == 0 ? known[^1].Answers[key] : values[0];
    }
}
