using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

/// <summary>The arguments that several commands share, and the steps that go with them.</summary>
internal static class CommonArguments
{
    public static Argument<string> File { get; } = new("FILE") { Description = "A sweep file." };

    public static Argument<string> Name { get; } = new("NAME") { Description = "A sweep's name." };

    public static Option<int?> Threads { get; } = WholeNumber("--threads", "N", "Units to compute at once. Default: one per core.", 1, 4096);

    public static Option<int?> WholeNumber(string name, string helpName, string description, int least, int most) => new(name)
    {
        Description = description,
        HelpName = helpName,
        CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, out var value) && value >= least && value <= most)
            {
                return value;
            }

            result.AddError($"{name} cannot be '{result.Tokens[0].Value}'. Give a whole number from {least} to {most}.");
            return null;
        },
    };

    /// <summary>Reads the sweep file and checks every point of it, before anything is stored.</summary>
    public static (SweepDefinition Sweep, PlanSummary Plan) LoadSweep(this Invocation invocation)
    {
        var path = invocation.Get(File);
        try
        {
            var sweep = SweepParser.Load(path);
            return (sweep, Planner.Survey(sweep, invocation.Stopping));
        }
        catch (SweepFileException error)
        {
            throw new BadInputException($"{path}{(error.Line is { } line ? $", line {line}" : "")}: {error.Message}.\n{error.Fix}", error);
        }
    }

    /// <summary>The id of a name's latest revision.</summary>
    public static async Task<int> FindSweepAsync(this Invocation invocation, Database database, string name)
    {
        var ids = (await new SweepStore(database).ListAsync(invocation.Stopping)).ToDictionary(sweep => sweep.Name, sweep => sweep.Id);
        return ids.TryGetValue(name, out var id)
            ? id
            : throw new BadInputException(
                $"there is no sweep named '{name}'.\n{(ids.Count is 0 or > 20 ? "'sweepcluster status' lists them." : Spelling.Suggest(name, ids.Keys))}");
    }

    /// <summary>Prints the sweep as it stands, and returns the exit code of a command that waited for it.</summary>
    public static async Task<ExitCode> ReportSweepAsync(this Invocation invocation, Database database, int id)
    {
        var report = await SweepReport.ReadAsync(database, id, invocation.Stopping);
        invocation.Report(report.ToJson(), report.Print);
        return report.ExitCode;
    }

    public static async Task<ExitCode> AwaitSweepAsync(this Invocation invocation, Database database, int id)
    {
        await new SweepWatcher(database).WatchAsync([id], invocation.Stopping);
        return await invocation.ReportSweepAsync(database, id);
    }
}
