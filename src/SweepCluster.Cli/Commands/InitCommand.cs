using System.CommandLine;
using System.Text;
using SweepCluster.Cli.Output;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Cli.Commands;

internal static class InitCommand
{
    private const string Starter = """
        # A sweep: every combination of the parameters' values is a point. Time is in mean lifetimes.
        # Births come at the rate r + B*n^2/(n + N) and deaths at n + B*n^2/K, where n is the population's size.
        parameters:
          B: 5                                              # reproduction rate: a number,
          N: [20, 30, 40]                                   # the threshold is near N/(B - 1): a list,
          r: {from: 0.001, to: 1, count: 4, scale: log}     # immigration rate: a range, with count or step,
          #K: 1000*N                                        # crowding, none by default: or a formula of the others

        methods:
          exact:                                            # the exact sum
          asymptotic:                                       # the formula of Be'er, Assaf and Meerson (2015)
          ssa: {samples: 1000}                              # direct simulation, skipped where it would take too long

        # Remove the # before any of these to use it.
        #name: my-sweep                                     # in the results; by default the file's name
        #where: r < N/100                                   # keeps only some of the points
        #start: 0                                           # the size at time 0; by default round(r)
        #target: 2*N                                        # the size that counts as colonized
        #outputs: [sensitivity]                             # which parameter matters most
        #seed: 2                                            # of the random numbers; by default 1
        #sample: {sobol: 64}                                # points spread between the ranges' ends, in place of their steps

        """;

    private static readonly Argument<string> Target = new("FILE")
    {
        Description = "The file to write.",
        DefaultValueFactory = _ => "sweep.yaml",
    };

    public static Command Create() =>
        Invocation.Handle(new("init", "Write a commented sweep file to start from.") { Target }, invocation =>
        {
            var path = invocation.Get(Target);
            Write(path);
            invocation.Report(new { File = path }, () =>
                Terminal.Line($"Wrote {path}. Edit it, then: sweepcluster run {Terminal.ShellWord(path)}")
            );
            return Task.FromResult(ExitCode.Success);
        });

    private static void Write(string path)
    {
        if (path.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            throw new BadInputException(
                InputCode.BadArgument,
                $"{path}: the starter has comments, which JSON cannot hold.\nGive a name that ends in .yaml."
            );
        }

        try
        {
            using var file = new FileStream(path, FileMode.CreateNew);
            file.Write(Encoding.UTF8.GetBytes(Starter));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                InputCode.UnwritableFile,
                Path.Exists(path)
                    ? $"{path} exists already, and is unchanged.\nGive another name, as in: sweepcluster init other.yaml"
                    : $"{path} cannot be written.\nGive a path in a folder that exists and that you may write to.",
                error
            );
        }
    }
}
