using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Dynamics.Steps;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;
using SweepCluster.Numerics.Simulation;

namespace SweepCluster.Numerics.Methods.Splitting.Branching;

/// <summary>
/// What <see cref="RareOutcomes"/> is for events, for the draws of a step or a date: some such moments are taken a second time, with
/// one draw or all of them tilted. An outcome is rare if it is proposed much more often than it happens, and what follows from it is
/// then counted through the proposals alone.
/// </summary>
internal sealed class RareDraws : IMomentObserver
{
    /// <summary>Of a draw's likelihood ratios under all the tilts, with its share of the proposals.</summary>
    public const double SecondsPerDraw = 1.4e-7;

    private const double ProposalsPerMoment = 0.5;
    private const double RareWeight = 0.25;

    // Of the draws that are tilted one at a time. Later ones share their places.
    private const int MostPlaces = 32;
    private const int CachedLaws = 1024;

    private static readonly double[] Tilts = [-12, -6, -3, -1.5, 1.5, 3, 6, 12];

    private readonly int places;

    // For each place and then for all together, and for each tilt: the log likelihood ratio of the moment's draws so far.
    private readonly double[] logRatios;
    private readonly DrawLaw[] cachedLaws = new DrawLaw[CachedLaws];
    private readonly (double Slope, double AtZero)[] cachedLines = new (double, double)[CachedLaws * Tilts.Length];
    private int draws;
    private (int Place, int Tilt)? proposal;

    private RareDraws(int places)
    {
        this.places = places;
        logRatios = new double[(places + 1) * Tilts.Length];
    }

    /// <summary>The run just before the last moment, if that is to be taken again.</summary>
    public RunState? Before { get; private set; }

    /// <summary>Whether the draws of the last moment were rare.</summary>
    public bool WasRare => FindWeight() < RareWeight;

    /// <summary>The draws of all moments so far.</summary>
    public long Made { get; private set; }

    /// <summary>Null if the model has no draws.</summary>
    public static RareDraws? For(Model model) =>
        model.Definition.Updates.SelectMany(update => update.Settings).Count(each => each.Kind.IsRandom()) is > 0 and var count
            ? new(Math.Min(count, MostPlaces))
            : null;

    /// <summary>The draws in each of a path's steps, if it has no events that would share their work; otherwise 0.</summary>
    public static int CountPerStep(Model model) =>
        model.Definition is { Events.Count: 0, Step: { } step } ? step.Update.Settings.Count(each => each.Kind.IsRandom()) : 0;

    /// <summary>Forgets the last moment.</summary>
    public void Clear()
    {
        Array.Clear(logRatios, 0, draws > 0 ? logRatios.Length : 0);
        draws = 0;
        Before = null;
    }

    public void BeforeMoment(PathSimulator path) => Before = path.Random.Uniform() < ProposalsPerMoment ? path.Save() : null;

    /// <summary>Takes the moment again, for a run that is back before it.</summary>
    /// <returns>The outcome's true probability over that with which it was proposed; 0 if it is not rare.</returns>
    public double Propose(PathSimulator path)
    {
        Clear();
        proposal = int.DivRem((int)(path.Random.Uniform() * logRatios.Length), Tilts.Length);
        try
        {
            path.TakeMoment(this);
        }
        finally
        {
            proposal = null;
        }

        return FindWeight() is < RareWeight and var weight ? weight : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Draw(DrawLaw law, Variates random)
    {
        Made++;
        var place = draws++ % places;
        var value =
            proposal is var (at, by) && (at == place || at == places)
                ? new TiltedDraw(law, Tilts[by]).Draw(random)
                : law.Draw(random);
        var lines = law.Kind.IsCount() ? LinesOf(law) : [];
        for (var tilt = 0; tilt < Tilts.Length; tilt++)
        {
            var log = lines.IsEmpty
                ? new TiltedDraw(law, Tilts[tilt]).LogRatio(value)
                : (lines[tilt].Slope * value) + lines[tilt].AtZero;
            logRatios[(place * Tilts.Length) + tilt] += log;
            logRatios[(places * Tilts.Length) + tilt] += log;
        }

        return value;
    }

    // The same laws come up again and again, and their logarithms would take most of a step's time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<(double Slope, double AtZero)> LinesOf(DrawLaw law)
    {
        var slot = HashCode.Combine(law.A, law.B) & (CachedLaws - 1);
        var lines = cachedLines.AsSpan(slot * Tilts.Length, Tilts.Length);
        for (var tilt = 0; tilt < lines.Length && cachedLaws[slot] != law; tilt++)
        {
            lines[tilt] = new TiltedDraw(law, Tilts[tilt]).Line;
        }

        cachedLaws[slot] = law;
        return lines;
    }

    // Infinite where the next powers of two above the ratios show that the outcome is not rare, which spares the exponentials.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double FindWeight()
    {
        const double OctavesPerLog = 1.4427;
        const int MostOctaves = 40;
        const double NegligibleLog = -40;
        var most = 0L;
        foreach (var log in logRatios.AsSpan(0, draws > 0 ? logRatios.Length : 0))
        {
            most += 1L << (int)Math.Clamp((log * OctavesPerLog) + 1, 0, MostOctaves);
        }

        if (most * ProposalsPerMoment * RareWeight <= logRatios.Length)
        {
            return double.PositiveInfinity;
        }

        var sum = 0.0;
        foreach (var log in logRatios)
        {
            sum += log > NegligibleLog ? DrawLaw.Exp(Math.Min(log, 700)) : 0;
        }

        return logRatios.Length / (ProposalsPerMoment * sum);
    }
}
