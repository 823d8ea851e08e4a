using MathNet.Numerics;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Dynamics;

/// <summary>
/// The law of one species' change in an event, at one state. Unless it is fixed, every size in its range is possible.
/// </summary>
/// <param name="Value">The fixed jump, the mean of the group, or the probability of loss.</param>
internal readonly record struct Jump(JumpKind Kind, double Value)
{
    /// <summary>A law that leaves nothing to chance becomes a fixed jump.</summary>
    public static Jump Of(JumpKind kind, double value, double size) =>
        kind switch
        {
            JumpKind.Geometric when value == 1 => new(JumpKind.Fixed, 1),
            JumpKind.Poisson or JumpKind.Loss when value == 0 => default,
            JumpKind.Loss when value == 1 || size == 0 => new(JumpKind.Fixed, -size),
            _ => new(kind, value),
        };

    public double Mean(double size) => Kind == JumpKind.Loss ? -Value * size : Value;

    public double Draw(double size, Variates random) =>
        Kind switch
        {
            // One, and then a Poisson number whose own mean is exponential.
            JumpKind.Geometric => 1 + random.Poisson((Value - 1) * random.Exponential()),
            JumpKind.Poisson => random.Poisson(Value),
            JumpKind.Loss => -random.Binomial(size, Value),
            _ => Value,
        };

    /// <summary>P(k) and P(k or more) for the number k that arrive or are lost, however small they get.</summary>
    /// <param name="largest">The last k; for a loss, the size of the population.</param>
    public (WideNumber[] Exactly, WideNumber[] AtLeast) Law(int largest)
    {
        var exactly = new WideNumber[largest + 1];
        var atLeast = new WideNumber[largest + 1];
        if (Kind == JumpKind.Geometric)
        {
            atLeast[0] = new(1);
            for (var k = 1; k <= largest; k++)
            {
                atLeast[k] = k == 1 ? new(1) : atLeast[k - 1] * new WideNumber((Value - 1) / Value);
                exactly[k] = atLeast[k] / new WideNumber(Value);
            }

            return (exactly, atLeast);
        }

        var isLoss = Kind == JumpKind.Loss;
        exactly[0] = PortableMath.Exp(isLoss ? largest * SpecialFunctions.Log1p(-Value) : -Value);
        for (var k = 0; k < largest; k++)
        {
            exactly[k + 1] = exactly[k] * new WideNumber((isLoss ? (largest - k) * Value / (1 - Value) : Value) / (k + 1));
        }

        atLeast[largest] = isLoss ? exactly[largest] : PoissonTail(exactly);
        for (var k = largest - 1; k >= 0; k--)
        {
            atLeast[k] = atLeast[k + 1] + exactly[k];
        }

        return (exactly, atLeast);
    }

    /// <summary>
    /// M(p) − 1, M′(p) and M″(p) for M(p) = E[e^(kp)], infinite where M is. Not for a loss. They are good to 3e-7, as MathNet's
    /// Expm1 is, which is enough for the approximations.
    /// </summary>
    public (double Excess, double Slope, double Curvature) Generating(double p)
    {
        if (Kind == JumpKind.Fixed)
        {
            var growth = Math.Exp(Value * p);
            return (SpecialFunctions.Expm1(Value * p), Value * growth, Value * Value * growth);
        }

        var rise = SpecialFunctions.Expm1(p);
        if (Kind == JumpKind.Geometric)
        {
            // M = eᵖ/d with d = m − (m − 1)eᵖ.
            var d = Math.Max(0, 1 - ((Value - 1) * rise));
            var first = Value * (1 + rise) / (d * d);
            return (Value * rise / d, first, first * ((2 * Value) - d) / d);
        }

        // M = exp(m(eᵖ − 1)).
        var tilted = Value * Math.Exp(p);
        var slope = tilted * Math.Exp(Value * rise);
        return (SpecialFunctions.Expm1(Value * rise), slope, slope * (1 + tilted));
    }

    // Past the mean the tail is a falling series. Short of it the tail is over a half, so subtracting loses nothing.
    private WideNumber PoissonTail(WideNumber[] exactly)
    {
        var largest = exactly.Length - 1;
        if (largest <= Value)
        {
            return new(1 - exactly[..^1].Sum(term => term.ToDouble()));
        }

        var series = 0.0;
        var k = largest + 1L;
        for (var ratio = 1.0; ratio > 1e-18; ratio *= Value / k++)
        {
            series += ratio;
        }

        return exactly[largest] * new WideNumber(series);
    }
}
