using System.CommandLine;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;
using SweepCluster.Sweeps;
using SweepCluster.Sweeps.Files;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Cli.Commands;

internal static class PointCommand
{
    private const double QuickSeconds = 4;

    private static readonly Argument<string[]> Values = new("NAME=VALUE")
    {
        Description =
            "B, r and N, as in B=2 r=0.001 N=50; optionally K, start, start_from, target, failure, max_size, seed, "
            + "horizons=10,50, quantiles=0.05,0.5, distribution=1,inf, prehistory=1,2 and sensitivity=all. "
            + "Or a sweep file, and values that leave one point of it.",
        Arity = ArgumentArity.OneOrMore,
    };

    public static Command Create() =>
        Invocation.Handle(new("point", "Show every quick method at one point. Needs no database.") { Values }, RunAsync);

    private static async Task<ExitCode> RunAsync(Invocation invocation)
    {
        var words = invocation.Get(Values);
        try
        {
            invocation.Activity.Show("reading the model");
            var sweep = invocation.UntilStopped(() => PointArguments.Read(words, invocation.Files));
            var report = await ComputeAsync(sweep, invocation);
            invocation.Report(invocation.WantsJson ? PointJson.Of(report, sweep.Notes) : report, report.Print);
            return report.Results.Any(result => result.Estimate.Status == Status.Failed) ? ExitCode.Failure : ExitCode.Success;
        }
        catch (SweepFileException error)
        {
            throw ToBadInput(words, error);
        }
    }

    private static async Task<PointReport> ComputeAsync(SweepDefinition sweep, Invocation invocation)
    {
        var (activity, cancellation) = (invocation.Activity, invocation.Stopping);
        foreach (var note in sweep.Notes)
        {
            Terminal.Note($"note: {note.Text}");
        }

        activity.Show("checking the point");
        var single = new SinglePoint(sweep, cancellation);
        if (single.HasSeveralPoints && sweep.Outline.Draws is { } draws)
        {
            throw new BadInputException(
                InputCode.SeveralPoints,
                $"uncertain parameters make {draws} draws, and each is a point.\nGive each one value, or compute them all "
                    + "with: sweepcluster run"
            );
        }

        if (single.HasSeveralPoints)
        {
            var values = string.Join(' ', single.Varied.Select(each => $"{each.Name}={NumberText.Exact(each.Value)}"));
            var example = values.Length > 0 ? $", as in {values}" : "";
            throw new BadInputException(
                InputCode.SeveralPoints,
                $"these values make {sweep.GridSize} points.\n"
                    + $"Give one value each{example}, or compute them all from a sweep file with: sweepcluster run"
            );
        }

        activity.Show(() => single.Activity);

        // A caller has asked for this point and no other, and can stop it.
        var (point, outputs) = await single.ComputeAsync(invocation.Call is null ? FindReasonToSkip : _ => null);
        var results = outputs.SelectMany(output => output.Results).Select(result => (result.Method, result.Answer.Estimate));
        var series = outputs.SelectMany(output => output.Series).ToLookup(each => each.Output);
        return new(sweep.Outline, single.Describe(point), point, [.. results], series)
        {
            Fits = [.. outputs.SelectMany(output => output.Fits)],
            Views = new(sweep, point, outputs),
        };
    }

    private static string? FindReasonToSkip(Func<double?> predictSeconds) =>
        predictSeconds() switch
        {
            null => "even its pilot or search is not quick; run it from a sweep file",
            > QuickSeconds and var seconds => $"it would take {Words.Duration(seconds)}; run it from a sweep file",
            _ => null,
        };

    private static BadInputException ToBadInput(string[] words, SweepFileException error)
    {
        if (PointArguments.NamesFile(words))
        {
            return CommonArguments.ToBadInput(error, words[0], words[1..].Select(Terminal.ShellWord));
        }

        var fix = error.Code == InputCode.MissingParameter.Text() ? "Give B, r and N, as in B=2 r=0.1 N=50." : error.Fix;
        return new(error.Code, $"{error.Message}.\n{fix}", error);
    }
}
