using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;

namespace SweepCluster.Cli.Commands;

/// <summary>The arguments that several commands share, and the steps that go with them.</summary>
internal static class CommonArguments
{
    public static Argument<string> File { get; } = new("FILE") { Description = "A sweep file, in YAML or JSON." };

    public static Option<string[]> Set { get; } =
        new("--set")
        {
            Description = "Override a parameter or a key of the file, as in N=100, 'r=[0.1, 1]' or seed=2. May be repeated.",
            HelpName = "KEY=VALUE",
        };

    public static Argument<string> Name { get; } = new("NAME") { Description = "A sweep's name." };

    public static Option<int?> Threads { get; } =
        WholeNumber("--threads", "N", "Units to compute at once. Default: one per core.", 1, 4096);

    public static Option<int?> WholeNumber(string name, string helpName, string description, int least, int most) =>
        new(name)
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

    /// <summary>Reads the sweep file and plans it, or its first piece, before anything is stored.</summary>
    public static (SweepDefinition Sweep, T Plan) LoadSweep<T>(
        this Invocation invocation,
        Func<SweepDefinition, CancellationToken, T> plan
    )
    {
        try
        {
            invocation.Activity.Show("reading the file");
            var sweep = invocation.UntilStopped(() =>
                SweepParser.Load(invocation.Get(File), invocation.Get(Set) ?? [], invocation.Files)
            );

            // Before planning, since a note may explain why that fails.
            foreach (var note in sweep.Notes)
            {
                Terminal.Note($"note: {note.Text}");
            }

            invocation.Activity.Show("checking the points");
            return (sweep, plan(sweep, invocation.Stopping));
        }
        catch (SweepFileException error)
        {
            throw invocation.ToBadInput(error);
        }
    }

    /// <summary>Plans the rest of a submitted sweep, while workers start on the pieces that are stored.</summary>
    public static async Task FinishPlanAsync(
        this Invocation invocation,
        Database database,
        int id,
        SweepDefinition sweep,
        int threads
    )
    {
        async Task<bool> PlanAsync()
        {
            await new PlanStore(database).PlanAsync(id, sweep, threads, invocation.Stopping);
            return true;
        }

        try
        {
            await database.Retry.RunAsync(PlanAsync, RetryRule.Transient, invocation.Stopping);
        }
        catch (SweepFileException error)
        {
            throw invocation.ToBadInput(error, sweep.Name);
        }
    }

    /// <summary>The id of a name's latest revision.</summary>
    public static async Task<int> FindSweepAsync(this Invocation invocation, Database database, string name)
    {
        var ids = (await new SweepStore(database).ListAsync(invocation.Stopping)).ToDictionary(
            sweep => sweep.Name,
            sweep => sweep.Id
        );
        if (ids.TryGetValue(name, out var id))
        {
            return id;
        }

        var fix = ids.Count is 0 or > 20 ? "'sweepcluster status' lists them." : Spelling.Suggest(name, ids.Keys);
        throw new BadInputException(InputCode.UnknownSweep, $"there is no sweep named '{name}'.\n{fix}");
    }

    /// <summary>Prints the sweep as it stands, and returns the exit code of a command that waited for it.</summary>
    /// <param name="notes">Those of the sweep file, if the command read one.</param>
    public static async Task<ExitCode> ReportSweepAsync(
        this Invocation invocation,
        Database database,
        int id,
        IReadOnlyList<SweepNote>? notes = null
    )
    {
        var report = await database.Retry.RunAsync(
            () => SweepReport.ReadAsync(database, id, invocation.Stopping),
            RetryRule.Transient,
            invocation.Stopping
        );
        invocation.Report(
            new Dictionary<string, object?>(report.ToJson()) { ["notes"] = notes.Texts(), ["note_codes"] = notes.Codes() },
            report.Print
        );
        return report.ExitCode;
    }

    public static async Task<ExitCode> AwaitSweepAsync(
        this Invocation invocation,
        Database database,
        int id,
        IReadOnlyList<SweepNote>? notes = null
    )
    {
        invocation.Activity.Hide();
        await new SweepWatcher(database).WatchAsync([id], invocation.Stopping);
        return await invocation.ReportSweepAsync(database, id, notes);
    }

    /// <param name="overrides">As they were typed.</param>
    public static BadInputException ToBadInput(SweepFileException error, string? path, IEnumerable<string> overrides)
    {
        var place = error.Line switch
        {
            null => "",
            SweepFileException.CommandLine => $" with {string.Join(' ', overrides)}",
            var line => $", line {line}",
        };
        var file = error.SourceFile ?? path;
        return new(error.Code, $"{file}{place}: {error.Message}.\n{error.Fix}", error)
        {
            File = file,
            Line = error.Line == SweepFileException.CommandLine ? null : error.Line,
        };
    }

    /// <param name="name">What to call the sweep where the command names no file.</param>
    private static BadInputException ToBadInput(this Invocation invocation, SweepFileException error, string? name = null) =>
        ToBadInput(
            error,
            invocation.Get(File) ?? name,
            (invocation.Get(Set) ?? []).Select(each => $"--set {Terminal.ShellWord(each)}")
        );
}
