using Npgsql;
using SweepCluster.Sweeps.Units;

namespace SweepCluster.Storage;

/// <summary>The binary COPY layout of what is stored of a fit, in the column order of fits.sql.</summary>
internal static class FitRows
{
    public static void Copy(NpgsqlConnection connection, int revision, UnitOutput output)
    {
        CopyBuffer.Copy(connection, Sql.Get("fits/copy-fits"), output.Fits, (row, fit) =>
        {
            row.Write(revision);
            row.Write(fit.Point);
            row.Write(fit.Place);
            row.Write(fit.Key);
            row.Write(fit.Parameter);
            Array.ForEach([fit.Estimate, fit.Stderr, fit.CiLow, fit.CiHigh, fit.LogLikelihood, fit.Aic], row.Write);
            Array.ForEach([fit.Status, fit.Codes, fit.Reason], row.Write);
        });
        CopyBuffer.Copy(connection, Sql.Get("fits/copy-profiles"), output.Profiles, (row, profile) =>
        {
            row.Write(revision);
            row.Write(profile.Key);
            row.Write(profile.Parameter);
            row.WriteArray(profile.Values);
            row.WriteArray(profile.LogLikelihoods);
        });
        CopyBuffer.Copy(connection, Sql.Get("fits/copy-counts"), output.Counts, (row, count) =>
        {
            row.Write(revision);
            row.Write(count.Key);
            Array.ForEach([count.Series, count.Label, count.Column], row.Write);
            Array.ForEach([count.Time, count.Observed, count.Low, count.Median, count.High], row.Write);
        });
    }
}
