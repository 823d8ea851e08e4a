using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Npgsql;
using SweepCluster.Numerics.Core;
using SweepCluster.Numerics.Methods;
using SweepCluster.Numerics.Methods.Allee;
using SweepCluster.Sweeps.Grids;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>The binary COPY layout of the points, in the column order of compact.sql.</summary>
internal static class PointRows
{
    /// <summary>Stores a direct unit's points with those results that are a bare number. Returns the other results.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static IReadOnlyList<PointResult> CopyPoints(
        NpgsqlConnection connection,
        int revision,
        UnitOutput output,
        IReadOnlyList<string> names
    )
    {
        if (output.Points.Count == 0)
        {
            return output.Results;
        }

        var others = new List<PointResult>();
        var buffer = new ArrayBufferWriter<byte>();
        var positions = AlleeModel.ParameterNames.Select(name => names.ToList().IndexOf(name)).ToArray();
        var means = new double?[output.Results.Count / output.Points.Count];
        using var json = new Utf8JsonWriter(buffer, new() { SkipValidation = true });
        using var row = new CopyBuffer(connection, Sql.Get("compact/copy-points"));
        foreach (var (i, point) in output.Points.Index())
        {
            var reference = means.Length > 0 ? output.Results[i * means.Length] : null;
            for (var place = 0; place < means.Length; place++)
            {
                var result = output.Results[(i * means.Length) + place];
                var isBare = IsBare(result, reference!);
                means[place] = isBare ? result.Answer.Log10Mean : null;
                if (!isBare)
                {
                    others.Add(result);
                }
            }

            row.StartRow();
            row.Write(revision);
            row.Write((int)(reference?.Reused ?? 0));
            row.Write((long?)point.Index);
            foreach (var position in positions)
            {
                // Of the Allee model's four, only K may be left out.
                row.Write(NullIfNaN(position < 0 ? point.Allee?.K : point.Values[position]));
            }

            var gamma = NullIfNaN(point.Gamma);
            row.Write(gamma);
            row.Write(point.Start);
            row.Write(point.Target);
            // With exact turned off another method has the first place, and nothing is compared with it.
            row.Write(reference?.Method == MethodCatalog.Reference.Name ? reference.Answer.Log10Mean : null);
            row.Write(reference?.Answer.Cv);
            row.Write(reference?.Answer.Estimate.Events);
            row.Write(means.AsSpan());
            row.Write(point.PassageId);
            row.Write(gamma is null ? null : point.Regime);
            row.Write(reference?.Program);
            buffer.ResetWrittenCount();
            json.Reset();
            WriteParameters(json, names, point);
            row.Write(buffer.WrittenSpan);
        }

        row.Complete();
        return others;
    }

    // Whether the point's row has room for all of it: a mean, and of the reference two quantities more.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsBare(PointResult result, PointResult reference)
    {
        var estimate = result.Answer.Estimate;
        var isReference = ReferenceEquals(result, reference);
        for (var i = 0; i < Quantities.Count; i++)
        {
            var quantity = (Quantity)i;
            var hasRoom = quantity == Quantity.Log10Mean || (isReference && quantity is Quantity.Cv or Quantity.Events);
            if (!hasRoom && estimate[quantity] is not null)
            {
                return false;
            }
        }

        return estimate is { Status: Status.Ok, Log10Mean: not null, Reason: null, Risks: null or [], Quantiles: null or [] }
            && result.Program == reference.Program
            && result.Reused == reference.Reused;
    }

    // A solved parameter that has no answer.
    private static double? NullIfNaN(double? value) => value is double.NaN ? null : value;

    private static void WriteParameters(Utf8JsonWriter json, IReadOnlyList<string> names, Point point)
    {
        var values = point.Values;
        json.WriteStartObject();
        for (var i = 0; i < values.Length; i++)
        {
            if (double.IsFinite(values[i]))
            {
                json.WriteNumber(names[i], values[i]);
            }
            else if (double.IsNaN(values[i]))
            {
                json.WriteNull(names[i]);
            }
            else
            {
                json.WriteString(names[i], values[i] > 0 ? "Infinity" : "-Infinity");
            }
        }

        if (point.Weight is { } weight && double.IsFinite(weight))
        {
            json.WriteNumber(Point.WeightName, weight);
        }
        else if (point.Weight is not null)
        {
            json.WriteNull(Point.WeightName);
        }

        foreach (var (name, text) in point.Labels)
        {
            json.WriteString(name, text);
        }

        json.WriteEndObject();
        json.Flush();
    }
}
