using MathNet.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Linear.Elimination;

namespace SweepCluster.Numerics.Linear.Propagation;

/// <summary>The probabilities of having succeeded by a time, of having passed a bound by then, and of succeeding later.</summary>
internal readonly record struct PassageChances(WideNumber Risk, WideNumber Lost, WideNumber Tail)
{
    public PassageChances Plus(WideNumber weight, PassageChances other) =>
        new(Risk + (weight * other.Risk), Lost + (weight * other.Lost), Tail + (weight * other.Tail));
}

/// <summary>
/// The chances after each uniformized jump, from which Poisson weights give those at any time. Once the law of the survivors
/// has stopped changing, the hazard is constant and all later terms follow from the last.
/// </summary>
/// <param name="chances">Of success from each state; null if no tail is wanted.</param>
internal sealed class JumpSeries(
    RateMatrix matrix,
    WideNumber[]? chances,
    bool isWide,
    Func<IElimination?> elimination,
    OperationBudget budget
)
{
    public const int JumpLimit = 4_000_000;
    public const double CostPerTerm = 100;

    private const double Deviations = 12;

    private readonly MarkovChain chain = matrix.Chain;
    private readonly List<PassageChances> terms = [];
    private readonly Masses? rewards = chances is null ? null : Masses.Of(chances[..matrix.Chain.Count], matrix.Length, isWide);
    private Masses masses = Masses.Of(matrix.Chain.Initial(), matrix.Length, isWide);
    private Masses spare = Masses.Create(matrix.Length, isWide);
    private WideNumber[]? lastChecked;
    private int nextCheck = 16;

    // Once the hazard is constant: the share of the survivors that leaves at each jump, and where all of them will go.
    private WideNumber leaving;
    private PassageChances? remaining;

    public int TermCount => terms.Count;

    public bool IsHazardConstant => remaining is not null;

    private double JumpCost => (matrix.JumpCost * masses.RowCost) + CostPerTerm;

    /// <summary>1 − e^(−x) and e^(−x).</summary>
    public static (WideNumber Gone, WideNumber Left) Decay(WideNumber hazard)
    {
        var rounded = hazard.ToDouble();
        return (
            rounded < 1e-17 ? hazard : new(-PortableMath.Expm1(-rounded)),
            rounded > 1e6 ? default : PortableMath.Exp(-rounded)
        );
    }

    /// <summary>The terms up to eight sds past so many jumps.</summary>
    public static double CountTerms(double jumps) => jumps + (8 * Math.Sqrt(jumps));

    /// <summary>Goes on until the hazard is constant, or the whole series has taken so much work.</summary>
    public void SeekConstantHazard(double mostWork) => Term((long)Math.Min(JumpLimit, mostWork / JumpCost));

    /// <exception cref="NoAnswerException">It is over a limit.</exception>
    public PassageChances At(WideNumber time)
    {
        var jumps = time * new WideNumber(matrix.Rate);
        var mean = jumps.ToDouble();
        var first = (long)Math.Clamp(mean < 1e15 ? mean - (Deviations * Math.Sqrt(mean)) - 10 : 1e15, 0, 1e15);
        Term(first);
        if (remaining is not null && first >= terms.Count)
        {
            // The mean of (1 − δ)^(k − K) is exp(−δ·Λt)/(1 − δ)^K.
            return Extended((leaving * jumps).Less(Hazard() * new WideNumber(terms.Count - 1)));
        }

        var sum = default(PassageChances);
        var total = default(WideNumber);
        var weight = new WideNumber(1);
        for (var k = first; ; k++)
        {
            sum = sum.Plus(weight, Term(k));
            total += weight;
            weight *= jumps / new WideNumber(k + 1);

            // No term is above 1, so this bounds what the rest could add.
            var least = isWide ? sum.Risk : sum.Risk + (total * new WideNumber(Masses.LeastTrusted));
            var isOutOfReach = sum.Risk.IsZero && k > chain.Count + first;
            if (weight.IsZero || (k > mean && ((weight / least).ToDouble() < 1e-14 || isOutOfReach)))
            {
                budget.Spend(CostPerTerm * (k - first));
                return default(PassageChances).Plus(new WideNumber(1) / total, sum);
            }
        }
    }

    private WideNumber Hazard() => leaving.ToDouble() < 1e-17 ? leaving : new(-SpecialFunctions.Log1p(-leaving.ToDouble()));

    private PassageChances Extended(WideNumber hazard)
    {
        var (gone, left) = Decay(hazard);
        return terms[^1].Plus(gone, remaining!.Value) with { Tail = terms[^1].Tail * left };
    }

    private PassageChances Term(long k)
    {
        while (terms.Count <= k && remaining is null)
        {
            Jump();
        }

        return k < terms.Count ? terms[(int)k] : Extended(Hazard() * new WideNumber(k - terms.Count + 1));
    }

    private void Jump()
    {
        if (terms.Count > 2 * JumpLimit)
        {
            throw NoAnswerException.Skip(
                ReasonCode.TooMuchWork,
                "the jumps to follow are over the limit of 8e6; use fewer sizes"
            );
        }

        budget.Spend(JumpCost);
        if (terms.Count > 0)
        {
            spare.SetJumped(matrix, masses);
            var free = masses;
            masses = spare;
            spare = free;
        }

        var lost = chain.FailureHidesCut ? masses[chain.Cut] + masses[chain.Failure] : masses[chain.Cut];
        terms.Add(new(masses[chain.Target], lost, rewards?.Dot(masses) ?? default));
        if (terms.Count >= nextCheck)
        {
            nextCheck += 16 + (nextCheck / 8);
            CheckHazard();
        }
    }

    private void CheckHazard()
    {
        var now = masses.ToArray();
        var survivors = chain.States.Sum(state => now[state]);
        if (survivors.IsZero || (survivors / now[chain.Target]).ToDouble() < 1e-22)
        {
            leaving = new(0.5);
            remaining = default(PassageChances);
            return;
        }

        // A slow leak from one well to another leaves the law unchanged for a long time, so it must also be an eigenvector.
        Array.Clear(now, chain.Count, now.Length - chain.Count);
        var isSteady = lastChecked is not null && AreProportional(now, lastChecked, 1e-9);
        lastChecked = now;
        if (isSteady && elimination() is { } solver && AreProportional(now, solver.Occupy(now[..chain.Length]), 1e-8))
        {
            var success = matrix.FlowInto(chain.Target, now);
            var failure = matrix.FlowInto(chain.Failure, now);
            var cut = matrix.FlowInto(chain.Cut, now);
            var all = success + failure + cut;
            if (!all.IsZero)
            {
                leaving = all / (survivors * new WideNumber(matrix.Rate));
                var lost = chain.FailureHidesCut ? cut + failure : cut;
                remaining = default(PassageChances).Plus(survivors / all, new(success, lost, default));
            }
        }
    }

    // In every state, however unlikely, that the numbers can hold.
    private bool AreProportional(WideNumber[] left, WideNumber[] right, double tolerance)
    {
        var leftTotal = chain.States.Sum(state => left[state]);
        var scale = leftTotal / chain.States.Sum(state => right[state]);
        bool IsUnderflow(int state) => !isWide && (left[state] + (right[state] * scale)).ToDouble() < 1e-10 * Masses.LeastTrusted;
        return chain.States.All(state => left[state].IsWithin(tolerance, right[state] * scale) || IsUnderflow(state));
    }
}
