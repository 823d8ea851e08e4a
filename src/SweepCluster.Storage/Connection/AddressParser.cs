using System.Text.RegularExpressions;
using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Connection;

/// <summary>Reads the three forms of an address: a URL, libpq's <c>host=a port=1</c> and Npgsql's <c>Host=a;Port=1</c>.</summary>
internal static partial class AddressParser
{
    private static readonly string[] Shown = ["host", "hostaddr", "user", "dbname"];

    public static AddressValues Parse(string text)
    {
        text = text.Trim();
        var values = Scheme().IsMatch(text) ? FromUrl(text) : FromPairs(text);

        // These values appear in messages, the server's included. A missing value or separator can put the password in one.
        return values is null || Shown.Any(keyword => StrayPassword().IsMatch(values[keyword] ?? ""))
            ? throw NotUnderstood()
            : values;
    }

    public static StorageException NotUnderstood() =>
        new(
            InputCode.BadArgument.Text(),
            "the database address is not understood: a keyword is unknown, or the quoting is wrong. Write one of\n"
                + "  postgresql://user:password@host:5432/database    with any @ / ? % in the password percent-encoded\n"
                + "  host=... port=... user=... dbname=...            as for psql\n"
                + "  Host=...;Username=...;Password=...;Database=...",
            isBadInput: true
        );

    // Npgsql reads a libpq string as one long value, and libpq an Npgsql string likewise, so both may succeed.
    private static AddressValues? FromPairs(string text)
    {
        var libpq = FromLibpq(text);
        if (libpq is not null && !text.Contains(';'))
        {
            return libpq;
        }

        var npgsql = FromNpgsql(text);
        var namesHost = npgsql?["host"]?.Contains('=') == false;
        return libpq is { Count: > 1 } && !namesHost ? libpq : npgsql ?? libpq;
    }

    private static AddressValues? FromLibpq(string text)
    {
        var match = LibpqPairs().Match(text);
        var values = new AddressValues();
        foreach (var (keyword, value) in match.Groups["keyword"].Captures.Zip(match.Groups["value"].Captures))
        {
            if (!Keywords.Contains(keyword.Value))
            {
                return null;
            }

            values[keyword.Value] = Escape().Replace(value.Value, "$1");
        }

        return match.Success ? values : null;
    }

    private static AddressValues? FromNpgsql(string text)
    {
        var values = new AddressValues { IsNpgsqlStyle = true };
        return TryReadNpgsql(values, settings => settings.ConnectionString = text) && values.Count > 0 ? values : null;
    }

    private static AddressValues? FromUrl(string text)
    {
        // A query that starts with a keyword may hold an @, which anywhere else ends the password.
        var query = QueryStart().Matches(text).FirstOrDefault(start => Keywords.Contains(start.Groups[1].Value));
        var url = Url().Match(query is null ? text : text[..query.Index]);
        if (!url.Success)
        {
            return null;
        }

        var values = new AddressValues();
        foreach (var keyword in (string[])["user", "password", "host", "port", "dbname"])
        {
            var parts = url.Groups[keyword].Captures.Select(part => keyword == "host" ? part.Value.Trim('[', ']') : part.Value);
            var value = Uri.UnescapeDataString(string.Join(',', parts));
            if (value.Length > 0)
            {
                values[keyword] = value;
            }
        }

        var pairs = query is null ? url.Groups["query"].Value : text[(query.Index + 1)..];
        var isRead = pairs.Split('&', StringSplitOptions.RemoveEmptyEntries).All(pair => TryReadQueryPair(values, pair));
        return isRead ? values : null;
    }

    private static bool TryReadQueryPair(AddressValues values, string pair)
    {
        var parts = Array.ConvertAll((pair == "ssl=true" ? "sslmode=require" : pair).Split('=', 2), Uri.UnescapeDataString);
        if (parts is not [var keyword, var value])
        {
            return false;
        }

        if (!Keywords.Contains(keyword))
        {
            return TryReadNpgsql(values, settings => settings[keyword] = value);
        }

        values[keyword] = value;
        return true;
    }

    private static bool TryReadNpgsql(AddressValues values, Action<NpgsqlConnectionStringBuilder> read)
    {
        var settings = values.NpgsqlOnly;
        try
        {
            read(settings);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            // The library's own message may quote the text, password and all.
            return false;
        }

        foreach (var (keyword, name) in Keywords.InNpgsql.Where(each => settings.ShouldSerialize(each.NpgsqlName)))
        {
            values[keyword] = settings[name] is bool flag ? (flag ? "1" : "0") : settings[name].ToString();
            settings.Remove(name);
        }

        return true;
    }

    [GeneratedRegex("^postgres(?:ql)?://")]
    private static partial Regex Scheme();

    // No @ may follow the host: it would mean that part of a password had been taken for the host, to be shown in errors.
    [GeneratedRegex(
        """
            ^postgres(?:ql)?://
            (?: (?<user>[^:/?]*) (?: :(?<password>.*) )? @ )?
            (?<host>\[[^\]]*\]|[^:/?@,]*) (?: :(?<port>\d*) | (?<port>) )
            (?: , (?<host>\[[^\]]*\]|[^:/?@,]*) (?: :(?<port>\d*) | (?<port>) ) )*
            (?: /(?<dbname>[^?@]*) )?
            (?: \?(?<query>[^@]*) )? $
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"\?(\w+)=")]
    private static partial Regex QueryStart();

    // A value is in single quotes or runs to the next space. In both, a backslash takes the next character as it is.
    [GeneratedRegex(
        @"^(?>(?<keyword>\w+)\s*=\s*(?:'(?<value>(?:\\.|[^\\'])*)'|(?!')(?<value>(?:\\.|[^\\\s])+|$))\s*)+$",
        RegexOptions.Singleline
    )]
    private static partial Regex LibpqPairs();

    [GeneratedRegex(@"\\(.)", RegexOptions.Singleline)]
    private static partial Regex Escape();

    [GeneratedRegex(@"(?:password|pwd|psw)\s*=|://", RegexOptions.IgnoreCase)]
    private static partial Regex StrayPassword();
}
