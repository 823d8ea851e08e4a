using MathNet.Numerics;
using SweepCluster.Numerics.Sampling;

namespace SweepCluster.Numerics.Models;

/// <summary>By how much an event changes the size.</summary>
internal abstract record Jump
{
    public static Jump Of(double size) => new FixedJump((_, _) => size, Varies: false);

    /// <summary>Sizes 1, 2, … with this mean, which is at least 1.</summary>
    public static Jump Geometric(double mean) => mean == 1 ? Of(1) : new GeometricGroup(mean);

    /// <summary>Sizes 0, 1, … with this mean, which is at least 0.</summary>
    public static Jump Poisson(double mean) => mean == 0 ? Of(0) : new PoissonGroup(mean);

    /// <summary>M(p) − 1, M′(p) and M″(p) for M(p) = E[e^(kp)], infinite where M is. Only for a jump that never varies.</summary>
    public abstract (double Excess, double Slope, double Curvature) Generating(double p);
}

/// <summary>A jump that the state decides.</summary>
/// <param name="Varies">Whether it depends on the size or the environment.</param>
internal sealed record FixedJump(StateFunction Size, bool Varies) : Jump
{
    public override (double Excess, double Slope, double Curvature) Generating(double p)
    {
        var k = Size(0, 0);
        var growth = Math.Exp(k * p);
        return (SpecialFunctions.Expm1(k * p), k * growth, k * k * growth);
    }
}

/// <summary>The arrival of a group of random size. Every size from 1 up is possible.</summary>
internal abstract record GroupJump : Jump
{
    /// <summary>P(size = k) and P(size ≥ k) for k from 0 to <paramref name="largest"/>, however small they get.</summary>
    public abstract (WideNumber[] Exactly, WideNumber[] AtLeast) Law(int largest);

    public abstract double Draw(Variates random);
}

internal sealed record GeometricGroup(double Mean) : GroupJump
{
    public override (WideNumber[] Exactly, WideNumber[] AtLeast) Law(int largest)
    {
        var (exactly, atLeast) = (new WideNumber[largest + 1], new WideNumber[largest + 1]);
        atLeast[0] = new(1);
        for (var k = 1; k <= largest; k++)
        {
            atLeast[k] = k == 1 ? new(1) : atLeast[k - 1] * new WideNumber((Mean - 1) / Mean);
            exactly[k] = atLeast[k] / new WideNumber(Mean);
        }

        return (exactly, atLeast);
    }

    // One, and then a Poisson number whose own mean is exponential.
    public override double Draw(Variates random) => 1 + random.Poisson((Mean - 1) * random.Exponential());

    // M = eᵖ/d with d = m − (m − 1)eᵖ.
    public override (double Excess, double Slope, double Curvature) Generating(double p)
    {
        var rise = SpecialFunctions.Expm1(p);
        var d = Math.Max(0, 1 - ((Mean - 1) * rise));
        var slope = Mean * (1 + rise) / (d * d);
        return (Mean * rise / d, slope, slope * ((2 * Mean) - d) / d);
    }
}

internal sealed record PoissonGroup(double Mean) : GroupJump
{
    public override (WideNumber[] Exactly, WideNumber[] AtLeast) Law(int largest)
    {
        var (exactly, atLeast) = (new WideNumber[largest + 1], new WideNumber[largest + 1]);
        var (term, below) = (PortableMath.Exp(-Mean), 0.0);
        for (var k = 0; k < largest; k++)
        {
            (exactly[k], below) = (term, below + term.ToDouble());
            term *= new WideNumber(Mean / (k + 1));
        }

        // Past the mean the tail is a falling series. Short of it the tail is over a half, so subtracting loses nothing.
        var series = 0.0;
        for (var (k, ratio) = (largest + 1L, 1.0); largest > Mean && ratio > 1e-18; ratio *= Mean / k++)
        {
            series += ratio;
        }

        exactly[largest] = term;
        atLeast[largest] = largest > Mean ? term * new WideNumber(series) : new(1 - below);
        for (var k = largest - 1; k >= 0; k--)
        {
            atLeast[k] = atLeast[k + 1] + exactly[k];
        }

        return (exactly, atLeast);
    }

    public override double Draw(Variates random) => random.Poisson(Mean);

    // M = exp(m(eᵖ − 1)).
    public override (double Excess, double Slope, double Curvature) Generating(double p)
    {
        var (exponent, tilted) = (Mean * SpecialFunctions.Expm1(p), Mean * Math.Exp(p));
        var slope = tilted * Math.Exp(exponent);
        return (SpecialFunctions.Expm1(exponent), slope, slope * (1 + tilted));
    }
}
