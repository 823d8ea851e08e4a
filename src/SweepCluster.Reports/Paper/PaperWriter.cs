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

    /// <param name="names">The finished sweeps of Figs. 1 to 4, and then that of <see cref="ChecksSweep"/>.</param>
    public static async Task<List<Claim>> WriteAsync(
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
        Figure[] figures =
            [PaperFigures.Path(first), PaperFigures.Distribution(second), PaperFigures.Ratios(third), PaperFigures.Times(fourth)];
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
        foreach (var figure in figures)
        {
            await ReportWriter.SaveAsync(figure, Path.Combine(folder, figure.Name));
        }

        var rows = string.Concat(claims.Select(claim => $"| {claim.Says} | {claim.Measured} |\n"));
        await OutputFile.WriteAsync(Path.Combine(folder, "claims.md"), "| The paper says | Measured |\n|---|---|\n" + rows);
        return claims;
    }
}
