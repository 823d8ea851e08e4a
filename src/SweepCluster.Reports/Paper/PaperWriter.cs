using SweepCluster.Reports.Data;
using SweepCluster.Reports.Pages;
using SweepCluster.Reports.Plotting;
using SweepCluster.Storage;

namespace SweepCluster.Reports.Paper;

/// <summary>Writes fig1 to fig4 as SVG and PNG, and the table of claims as claims.md.</summary>
public static class PaperWriter
{
    /// <summary>For the two claims that no figure tests.</summary>
    public const string ChecksSweep = """
        name: paper-checks
        parameters: {B: 2, r: 2, N: 50, K: [inf, 5000], n0: [0, 2, 10, 20, 40]}
        start: n0
        methods: [exact]
        """;

    private static readonly Func<PaperSweep, Figure>[] Figures =
        [PaperFigures.Path, PaperFigures.Distribution, PaperFigures.Ratios, PaperFigures.Times];

    /// <summary>Draws a figure, counted from 0, from its finished sweep. Returns the name of its files.</summary>
    public static async Task<string> WriteFigureAsync(
        Database database,
        int number,
        string name,
        string folder,
        CancellationToken cancellation
    )
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        var figure = Figures[number](await PaperSweep.ReadAsync(snapshot, name));
        await ReportWriter.SaveAsync(figure, Path.Combine(folder, figure.Name));
        return figure.Name;
    }

    /// <param name="names">The finished sweeps of Figs. 1 to 4, and then that of <see cref="ChecksSweep"/>.</param>
    public static async Task<List<Claim>> WriteClaimsAsync(
        Database database,
        IReadOnlyList<string> names,
        string folder,
        CancellationToken cancellation
    )
    {
        await using var snapshot = await Snapshot.TakeAsync(database, cancellation);
        Task<PaperSweep> ReadAsync(int i) => PaperSweep.ReadAsync(snapshot, names[i]);
        var first = await ReadAsync(0);
        var second = await ReadAsync(1);
        var third = await ReadAsync(2);
        var fourth = await ReadAsync(3);
        List<Claim> claims =
        [
            Claims.Escape(first),
            Claims.Distribution(second),
            Claims.AgreementInR(third),
            Claims.AgreementInN(fourth),
            Claims.Simulation(third, fourth),
            Claims.WkbHolds(third),
            Claims.WkbFails(third),
            .. Claims.Checks(await ReadAsync(4)),
        ];
        var rows = string.Concat(claims.Select(claim => $"| {claim.Says} | {claim.Measured} |\n"));
        await OutputFile.WriteAsync(Path.Combine(folder, "claims.md"), "| The paper says | Measured |\n|---|---|\n" + rows);
        return claims;
    }
}
