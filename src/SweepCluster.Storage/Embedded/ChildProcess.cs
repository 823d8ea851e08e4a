using System.ComponentModel;
using CliWrap;
using CliWrap.Buffered;

namespace SweepCluster.Storage.Embedded;

/// <summary>How a program ended, and all that it printed.</summary>
internal sealed record ProcessResult(bool Succeeded, string Output);

/// <summary>Runs other programs to their end. Arguments go as a list, never through a shell.</summary>
internal static class ChildProcess
{
    public static Command Create(string program, IEnumerable<string> arguments)
    {
        // These would point PostgreSQL's programs at some other server, or hand them a password that they do not need.
        var removed = Environment
            .GetEnvironmentVariables()
            .Keys.Cast<string>()
            .Where(name => name.StartsWith("PG", StringComparison.Ordinal) || name == "SWEEPCLUSTER_DB")
            .ToDictionary(name => name, string? (_) => null);
        return Cli.Wrap(program)
            .WithArguments(arguments)
            .WithEnvironmentVariables(removed)
            .WithWorkingDirectory(Path.GetPathRoot(Path.GetTempPath())!)
            .WithValidation(CommandResultValidation.None);
    }

    public static Command WithVariable(this Command command, string name, string value) =>
        command.WithEnvironmentVariables(variables => variables.Set(command.EnvironmentVariables).Set(name, value));

    /// <param name="readOutput">False if the program leaves a process behind that holds its output open.</param>
    public static async Task<ProcessResult> RunAsync(
        this Command command,
        bool readOutput = true,
        CancellationToken cancellation = default
    )
    {
        try
        {
            if (!readOutput)
            {
                var unread = PipeTarget.Create((_, _) => Task.CompletedTask);
                return new((await (command | (unread, unread)).ExecuteAsync(cancellation)).IsSuccess, "");
            }

            var result = await command.ExecuteBufferedAsync(cancellation);
            return new(result.IsSuccess, (result.StandardOutput + result.StandardError).Trim());
        }
        catch (Win32Exception error)
        {
            return new(false, error.GetBaseException().Message);
        }
    }

    /// <summary>The folders of PATH.</summary>
    public static IEnumerable<string> SearchPath() =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted);

    /// <summary>The first program of that name on PATH, or null.</summary>
    public static string? Find(string name)
    {
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ".cmd", ".bat"] : [""];
        return SearchPath()
            .SelectMany(folder => endings.Select(ending => Path.Combine(folder, name + ending)))
            .FirstOrDefault(File.Exists);
    }
}
