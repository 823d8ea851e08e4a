using System.Text.Json;

namespace SweepCluster.TestWorker;

/// <summary>A command line, with the variables and the working folder that it is to run in.</summary>
public sealed record CommandRequest(string[] Arguments, Dictionary<string, string?> Environment, string Folder);

/// <summary>
/// Runs one command after another, so that the tests need not wait for the program to be compiled again for each. It reads a
/// <see cref="CommandRequest"/> as JSON from each line of stdin, until that is closed.
/// </summary>
public static class CommandLoop
{
    public const string Argument = "loop";

    /// <summary>Goes before a request's arguments to ask for the worker that takes faults, and not the real program.</summary>
    public const string WithFaults = "with-faults";

    /// <summary>Follows all that a command has printed, on both stdout and stderr, and precedes its exit code.</summary>
    public const string EndMark = "\0exit ";

    internal static void Run(Func<string[], int> program)
    {
        while (Console.ReadLine() is { } line)
        {
            var request = JsonSerializer.Deserialize<CommandRequest>(line)!;
            var inherited = request.Environment.Keys.ToDictionary(name => name, Environment.GetEnvironmentVariable);
            Enter(request.Environment, request.Folder);
            var code = program(request.Arguments);
            Enter(inherited, AppContext.BaseDirectory);
            Console.Out.WriteLine($"{EndMark}{code}");
            Console.Error.WriteLine($"{EndMark}{code}");
        }
    }

    private static void Enter(Dictionary<string, string?> variables, string folder)
    {
        Environment.CurrentDirectory = folder;
        foreach (var (name, value) in variables)
        {
            Environment.SetEnvironmentVariable(name, value);
        }
    }
}
