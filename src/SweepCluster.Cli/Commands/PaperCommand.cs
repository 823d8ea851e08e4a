using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;
using SweepCluster.Reports;
using SweepCluster.Reports.Paper;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

internal static class PaperCommand
{
    private const int Figures = 4;

    private static readonly Option<string> Folder = new("--sweeps")
    {
        Description = "The folder of paper-fig1.yaml to paper-fig4.yaml.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "sweeps",
    };

    public static Command Create() =>
        Invocation.Handle(
            new("paper", "Compute and draw the four figures of Be'er, Assaf and Meerson (2015), and measure its claims.")
            {
                ReportCommand.Out,
                Folder,
                CommonArguments.Threads,
            },
            RunAsync
        );

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var folder = invocation.Get(ReportCommand.Out)!;
        var sweeps = Enumerable
            .Range(1, Figures)
            .Select(figure => Load(Path.Combine(invocation.Get(Folder)!, $"paper-fig{figure}.yaml")))
            .Append(SweepParser.Parse(PaperWriter.ChecksSweep, ""))
            .ToList();
        OutputFile.CreateFolder(folder);
        invocation.Activity.Show("pricing the sweeps");
        var plans = sweeps.ConvertAll(sweep => new PlanSurvey(sweep).Run(invocation.Stopping));
        var price = Words.Price(plans.Sum(plan => plan.Seconds), plans.Exists(plan => plan.IsLowerBound));
        Terminal.Note($"From nothing, the four figures and the claims take a predicted CPU time of {price}.");
        var database = await invocation.OpenDatabaseAsync();
        foreach (var (number, sweep) in sweeps.Index())
        {
            await FinishAsync(invocation, database, sweep);
            if (number < Figures)
            {
                var name = await PaperWriter.WriteFigureAsync(database, number, sweep.Name, folder, invocation.Stopping);
                Terminal.Note($"Wrote {name}, as SVG and PNG, to {folder}");
            }
        }

        var claims = await PaperWriter.WriteClaimsAsync(
            database,
            sweeps.ConvertAll(sweep => sweep.Name),
            folder,
            invocation.Stopping
        );
        invocation.Report(new { Folder = folder, Claims = claims }, () =>
            claims.ForEach(claim => Terminal.Line($"{claim.Says}\n    {claim.Measured}"))
        );
        Terminal.Note($"Wrote claims.md to {folder}");
        return ExitCode.Success;
    }

    private static SweepDefinition Load(string path)
    {
        try
        {
            return SweepParser.Load(path);
        }
        catch (SweepFileException error)
        {
            var fix = File.Exists(path)
                ? error.Fix
                : "Run this in SweepCluster's source folder, or give --sweeps its sweeps folder.";
            throw new BadInputException(error.Code, $"{path}: {error.Message}.\n{fix}", error)
            {
                File = error.SourceFile ?? path,
                Line = error.Line,
            };
        }
    }

    private static async Task FinishAsync(Invocation invocation, Database database, SweepDefinition sweep)
    {
        var store = new SweepStore(database);
        var id = await store.SubmitAsync(sweep, Planner.First(sweep, invocation.Stopping), invocation.Stopping);
        if (await store.GetStateAsync(id, invocation.Stopping) is { IsActive: true })
        {
            var threads = invocation.Get(CommonArguments.Threads) ?? Environment.ProcessorCount;
            await invocation.FinishPlanAsync(database, id, sweep, threads);
            await RunCommand.ComputeAsync(invocation, database, new() { Threads = threads, OnlyRevision = id });
        }

        if (await store.GetStateAsync(id, invocation.Stopping) is not { State: "done" })
        {
            throw new StorageException(
                InputCode.SweepUnfinished.Text(),
                $"{sweep.Name} did not finish. See 'sweepcluster status {Terminal.ShellWord(sweep.Name)}'."
            );
        }
    }
}
