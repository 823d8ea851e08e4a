using System.Globalization;
using SweepCluster.Numerics.Core;

namespace SweepCluster.Sweeps.Files;

/// <summary>A column of numbers or of dates, as the times since the earliest of them.</summary>
internal sealed class TimeColumn
{
    // So that 2000.3 less 2000 is the 0.3 at which a step or a date falls.
    private const int Digits = 15;

    // The ways to write a date, each of which a whole column must keep to.
    private static readonly string[][] Notations =
    [
        .. new string[][]
        {
            ["yyyy-M-d", "yyyy/M/d"],
            ["d.M.yyyy", "d/M/yyyy", "d-M-yyyy"],
            ["M/d/yyyy", "M-d-yyyy"],
            ["d MMM yyyy", "d MMMM yyyy", "d-MMM-yyyy", "MMM d, yyyy", "MMMM d, yyyy"],
        }.Select(days =>
            days.SelectMany(day => new[] { day, $"{day} H:mm", $"{day} H:mm:ss.FFFFFFFK", $"{day}'T'H:mm:ss.FFFFFFFK" }).ToArray()
        ),
    ];

    private readonly string name;
    private readonly (int Line, string Text)[] cells;
    private readonly double[]? ofDates;

    /// <param name="unit">For dates; null if the sweep file does not say.</param>
    public TimeColumn(string name, (int Line, string Text)[] cells, string? unit, List<SweepNote> notes)
    {
        this.name = name;
        this.cells = cells;
        if (cells is [var first, ..] && Notations.Any(formats => ToDate(first.Text, formats) is not null))
        {
            var dates = ReadDates();
            var earliest = dates.Min();
            ofDates = Array.ConvertAll(dates, date => Between(earliest, date, unit ?? "days"));
            if (unit is null)
            {
                var text =
                    $"{name} holds dates, so t counts days from {earliest:yyyy-MM-dd}, and rates and horizons are in days. "
                        + "For years, write unit: years under data.";
                notes.Add(new(InputCode.TableAssumption, text));
            }
        }
        else if (unit is not null)
        {
            notes.Add(new(InputCode.NoEffect, $"{name} holds numbers and not dates, so the unit under data has no effect."));
        }
    }

    public static IReadOnlyList<string> Units { get; } = ["days", "weeks", "months", "years"];

    public double[] Read(CellNumbers numbers)
    {
        double Number((int Line, string Text) cell) =>
            CellNumbers.IsNumber(cell.Text) && numbers.Read(cell.Line, name, cell.Text) is var value && Math.Abs(value) < 1e15
                ? value
                : throw NoTime(cell);
        if (ofDates is not null || cells.Length == 0)
        {
            return ofDates ?? [];
        }

        // In decimals, where a difference has no rounding.
        var times = Array.ConvertAll(cells, cell =>
            decimal.Parse(
                Number(cell).ToString($"E{Digits - 1}", CultureInfo.InvariantCulture),
                NumberStyles.Float,
                CultureInfo.InvariantCulture
            )
        );
        var least = times.Min();
        return Array.ConvertAll(times, time => double.Parse($"{time - least}", CultureInfo.InvariantCulture));
    }

    private static DateTime? ToDate(string text, string[] formats) =>
        DateTime.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var date)
        && date.Year < DateTime.MaxValue.Year
            ? date
            : null;

    // Months and years go by the calendar, so that the same day a year later is exactly 1.
    private static double Between(DateTime first, DateTime last, string unit)
    {
        const int MonthsInYear = 12;
        const int DaysInWeek = 7;
        if (unit is "days" or "weeks")
        {
            return (last - first).TotalDays / (unit == "days" ? 1 : DaysInWeek);
        }

        var months = unit == "years" ? MonthsInYear : 1;
        var whole = ((MonthsInYear * (last.Year - first.Year)) + last.Month - first.Month) / months;
        whole -= first.AddMonths(whole * months) > last ? 1 : 0;
        var before = first.AddMonths(whole * months);
        return whole + ((last - before) / (first.AddMonths((whole + 1) * months) - before));
    }

    private DateTime[] ReadDates()
    {
        var readings = Array.ConvertAll(Notations, formats =>
            cells
                .Select(cell => ToDate(cell.Text, formats))
                .TakeWhile(date => date is not null)
                .Select(date => date!.Value)
                .ToArray()
        );
        var longest = readings.MaxBy(dates => dates.Length)!;
        if (longest.Length < cells.Length)
        {
            throw NoTime(cells[longest.Length]);
        }

        foreach (var other in readings.Where(dates => dates.Length == cells.Length && !dates.SequenceEqual(longest)))
        {
            var (line, text) = cells.Where((_, i) => other[i] != longest[i]).First();
            throw new SweepFileException(
                InputCode.Ambiguous,
                line,
                $"{name} is '{text}', in which either the day or the month could come first",
                "Write dates as in 2001-04-30."
            );
        }

        return longest;
    }

    private SweepFileException NoTime((int Line, string Text) cell) =>
        new(
            InputCode.BadValue,
            cell.Line,
            cell.Text == "" ? $"{name} is blank" : $"{name} is '{cell.Text}', which is not a time like the others",
            "Give every row a number, such as a year, or every row a date, as in 2001-04-30."
        );
}
