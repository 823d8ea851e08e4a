using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;

namespace SweepCluster.Storage.Connection;

/// <summary>One of an address's hosts.</summary>
/// <param name="Host">What to connect to: a name, an IP address or the folder of a Unix socket.</param>
/// <param name="Name">Its name in certificates and the password file, which differs from Host under <c>hostaddr</c>.</param>
public sealed partial record ServerHost(string Host, int Port, string Name)
{
    private const int DefaultPort = 5432;

    /// <summary>Where builds of libpq look when no host is given: Linux distributions' own, then everyone else's.</summary>
    public static IReadOnlyList<string> SocketFolders { get; } = ["/var/run/postgresql", "/run/postgresql", "/tmp"];

    public bool IsSocket => Path.IsPathRooted(Host) || Host.StartsWith('@');

    /// <summary>Reads <c>host</c> or <c>host:port</c>.</summary>
    public static ServerHost Parse(string text, int port)
    {
        var match = WithPort().Match(text.Trim());
        var host = (match.Success ? match.Groups[1].Value : text.Trim()).Trim('[', ']');
        return new(host, match.Success ? int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture) : port, host);
    }

    internal static List<ServerHost> ListFrom(AddressValues values)
    {
        var names = values["host"]?.Split(',');
        var addresses = values["hostaddr"]?.Split(',', StringSplitOptions.TrimEntries);
        var ports = (values["port"] ?? "").Split(',', StringSplitOptions.TrimEntries);
        var count = (names ?? addresses)?.Length ?? 1;
        if (addresses is not null && addresses.Length != count)
        {
            throw values.Refuse("hostaddr", "must have an address for each host.");
        }

        if (ports.Length != 1 && ports.Length != count)
        {
            throw values.Refuse("port", "must be one port, or one for each host.");
        }

        ServerHost At(int i) => From(values, names?[i] ?? "", addresses?[i] ?? "", ports[i % ports.Length]);
        return [.. Enumerable.Range(0, count).Select(At)];
    }

    public override string ToString() => Host.Contains(':') && !IsSocket ? $"[{Host}]:{Port}" : $"{Host}:{Port}";

    private static ServerHost From(AddressValues values, string name, string address, string portText)
    {
        var port = DefaultPort;
        var isNumber = portText.Length == 0 || int.TryParse(portText, CultureInfo.InvariantCulture, out port);
        var server = Parse(name, port);
        if (!isNumber || server.Port is < 1 or > IPEndPoint.MaxPort)
        {
            throw values.Refuse("port", "must be a number from 1 to 65535.");
        }

        if (address.Length > 0)
        {
            return IPAddress.TryParse(address, out _)
                ? server with { Host = address, Name = server.Name.Length > 0 ? server.Name : address }
                : throw values.Refuse("hostaddr", "must be a numeric IP address.");
        }

        if (server.Host.Length == 0)
        {
            var folder = SocketFolders.FirstOrDefault(each => File.Exists(Path.Combine(each, $".s.PGSQL.{server.Port}")));
            return Parse(folder ?? "localhost", server.Port);
        }

        return server.IsSocket || HostName().IsMatch(server.Host) || IPAddress.TryParse(server.Host, out _)
            ? server
            : throw values.Refuse("host", "must be a name, an IP address or the absolute path of a socket's folder.");
    }

    [GeneratedRegex(@"^(\[.*\]|[^:]*):([0-9]{1,5})$")]
    private static partial Regex WithPort();

    [GeneratedRegex(@"^[\w.-]+$")]
    private static partial Regex HostName();
}
