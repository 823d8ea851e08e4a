using System.Globalization;
using Npgsql;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Storage.Connection;

/// <summary>
/// An address's values by libpq's keywords. A message may name a keyword but never quotes its value, which after a mistake in the
/// quoting may be part of a password.
/// </summary>
internal sealed class AddressValues
{
    private readonly Dictionary<string, string> values = [];
    private readonly Dictionary<string, string> origins = [];

    /// <summary>What the address says in Npgsql's words that libpq has no keyword for.</summary>
    public NpgsqlConnectionStringBuilder NpgsqlOnly { get; init; } = [];

    /// <summary>Whether it was written for Npgsql, whose defaults differ from psql's.</summary>
    public bool IsNpgsqlStyle { get; init; }

    public int Count => values.Count;

    /// <summary>Null if it is absent or empty. An empty value still keeps a service or a variable from filling it in.</summary>
    public string? this[string keyword]
    {
        get => values.GetValueOrDefault(keyword) is { Length: > 0 } value ? value : null;
        set => values[keyword] = value ?? "";
    }

    public bool Has(string keyword) => values.ContainsKey(keyword);

    /// <summary>Fills the gaps from the service that the address names, and then from the environment.</summary>
    public void Complete(IReadOnlyDictionary<string, string> environment)
    {
        void FillFromVariable(string keyword)
        {
            if (Keywords.VariableOf(keyword) is { } variable && environment.TryGetValue(variable, out var value))
            {
                Fill(keyword, value, variable);
            }
        }

        FillFromVariable("service");
        FillFromVariable("servicefile");
        foreach (var (keyword, value) in ServiceFile.Read(this, environment))
        {
            Fill(keyword, value, $"{keyword} in the service file");
        }

        foreach (var keyword in Keywords.Names)
        {
            FillFromVariable(keyword);
        }
    }

    public int? Integer(string keyword)
    {
        if (this[keyword] is not { } text)
        {
            return null;
        }

        return int.TryParse(text, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw Refuse(keyword, "must be a whole number.");
    }

    /// <summary>One of <paramref name="choices"/>, which Npgsql spells with capitals and no hyphen.</summary>
    public string? Choice(string keyword, params string[] choices)
    {
        if (!values.TryGetValue(keyword, out var text))
        {
            return null;
        }

        var wanted = text.Replace("-", "");
        return choices.FirstOrDefault(each => each.Replace("-", "").Equals(wanted, StringComparison.OrdinalIgnoreCase))
            ?? throw Refuse(keyword, $"must be one of {string.Join(", ", choices)}.");
    }

    public T? Choice<T>(string keyword, params string[] choices)
        where T : struct, Enum =>
        Choice(keyword, choices) is { } choice ? Enum.Parse<T>(choice.Replace("-", ""), ignoreCase: true) : null;

    public StorageException Refuse(string keyword, string complaint) =>
        new(
            InputCode.BadArgument.Text(),
            $"{origins.GetValueOrDefault(keyword, $"{keyword} in the database address")} {complaint}",
            isBadInput: true
        );

    private void Fill(string keyword, string value, string origin)
    {
        if (values.TryAdd(keyword, value))
        {
            origins[keyword] = origin;
        }
    }
}
