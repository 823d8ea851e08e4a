using SweepCluster.Reports.Plotting;

namespace SweepCluster.Reports.Outputs;

/// <summary>How a success comes about: the sizes on the way to it, which is at the time 0.</summary>
internal static class PrehistoryFigure
{
    public static void Draw(PointFigures figures, List<EnsembleFigure.Row> rows)
    {
        var success = figures.Goal.Noun ?? $"reaching {figures.Goal.Brief.Target}";
        var runs = $"before {success}, among the runs that get there and have lasted so long";
        EnsembleFigure.DrawThroughTime(figures, new("prehistory", runs, $"time t (0 on {success})"), rows);
        if (EnsembleFigure.FindPath(figures, rows) is { Count: > 1 } means)
        {
            static string When(PhasePlane.State state) => state.T == 0 ? "just before" : $"t = {Notation.Number(state.T)}";
            PhasePlane.Draw(
                figures,
                "prehistory-phase",
                $"The mean in the phase plane {runs}.",
                [("mean", means)],
                new(When(means[0]), When(means[^1]), IsJoined: means.Count >= EnsembleFigure.TimesForLines)
            );
        }
    }
}
