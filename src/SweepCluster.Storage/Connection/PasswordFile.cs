using System.Globalization;
using System.Text.RegularExpressions;

namespace SweepCluster.Storage.Connection;

/// <summary>
/// .pgpass, whose lines are <c>host:port:database:user:password</c>. Npgsql's own reader knows neither <c>hostaddr</c> nor that
/// <c>localhost</c> stands for the default socket, and fails on a line that libpq skips.
/// </summary>
internal static partial class PasswordFile
{
    public static string? Find(string path, ServerHost server, string database, string user)
    {
        var port = server.Port.ToString(CultureInfo.InvariantCulture);
        var isDefaultSocket = ServerHost.SocketFolders.Contains(server.Name);
        foreach (var line in File.Exists(path) ? File.ReadLines(path) : [])
        {
            var fields = Entry().Match(line).Groups["field"].Captures;
            string Text(int i) => Escape().Replace(fields[i].Value, "$1");
            bool Matches(int i, string wanted) => fields[i].Value == "*" || Text(i) == wanted;
            if (
                fields.Count == 5
                && (Matches(0, server.Name) || (isDefaultSocket && Matches(0, "localhost")))
                && Matches(1, port)
                && Matches(2, database)
                && Matches(3, user)
            )
            {
                return Text(4);
            }
        }

        return null;
    }

    [GeneratedRegex(@"^(?!#)(?:(?<field>(?:\\.|[^\\:])*):){4}(?<field>(?:\\.?|[^\\:])*)")]
    private static partial Regex Entry();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
