using MathNet.Numerics.LinearAlgebra;

namespace SweepCluster.Numerics.Methods.Fitting;

/// <summary>Where a climb ended.</summary>
/// <param name="Information">Minus the Hessian there, or a step before; null if it could not be found.</param>
internal sealed record Summit(double[] At, double Log, bool HasConverged, Matrix<double>? Information);

/// <summary>
/// Climbs to the nearest maximum within the unit cube by Newton's method, with Levenberg's damping. MathNet's bounded BFGS needs a
/// gradient and a finite value everywhere, and gives no Hessian. Here each difference is scaled to its own curvature, so that
/// neither a wide range nor a narrow ridge costs digits.
/// </summary>
/// <param name="free">The coordinates that may move.</param>
/// <param name="steps">Of the differences along each coordinate, or 0 if not known. They are adapted, and serve the next climb.</param>
internal sealed class NewtonAscent(LikelihoodSurface surface, int[] free, double[] steps)
{
    /// <summary>The second difference that a step aims at, which makes it a fiftieth of a standard error.</summary>
    private const double Bend = 4e-4;
    private const double BendSlack = 16;
    private const double LongestStep = 0.02;
    private const double ShortestStep = 1e-14;
    private const int MostAdaptations = 14;
    private const int MostIterations = 60;

    // Of the information on the scale of the steps, a smaller share than this is lost in the differences' error.
    private const double LeastCurvature = 1e-7;

    // A climb that finds nothing higher has converged unless the gradient still promises this much along well-known directions.
    private const double MostPromised = 1e-3;
    private const double DampingOfPromise = 1e-2;

    private static readonly double[] Dampings = [0, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1, 10, 100, 1e3, 1e5];

    /// <param name="tolerance">The gain in the log-likelihood that is not worth another step.</param>
    public Summit Climb(double[] start, double log, double tolerance)
    {
        var summit = new Summit(start, log, free.Length == 0, null);
        for (var iteration = 0; iteration < MostIterations && free.Length > 0 && double.IsFinite(summit.Log); iteration++)
        {
            if (AlongAxes(summit.At, summit.Log) is not { } slope)
            {
                break;
            }

            summit = summit with { Information = slope.InFractions() };
            if (Propose(summit.At, slope, 0) is { IsCutShort: false } full && full.Gain < tolerance)
            {
                return summit with { HasConverged = true };
            }

            var (next, isCutShort) = Improve(summit, slope);
            if (next is null || (next.Log - summit.Log < tolerance && !isCutShort))
            {
                return (next ?? summit) with { HasConverged = Propose(summit.At, slope, DampingOfPromise).Gain < MostPromised };
            }

            summit = next;
        }

        return summit;
    }

    /// <summary>
    /// Takes the differences again along the principal axes, where a narrow ridge keeps the digits of its length, and makes a last
    /// step. A summit too near the end of a range stays as it is.
    /// </summary>
    public Summit Sharpen(Summit summit)
    {
        if (summit.Information is not { } information)
        {
            return summit;
        }

        var axes = Matrix<double>.Build.DenseOfDiagonalArray([.. free.Select(i => steps[i])]);
        var principal = (axes * information * axes).Evd(Symmetricity.Symmetric);
        var lengths = principal.EigenValues.Select(each => Math.Sqrt(Bend / each.Real));
        var basis = axes * principal.EigenVectors * Matrix<double>.Build.DenseOfDiagonalArray([.. lengths]);
        var reach = basis.RowAbsoluteSums();
        var fits = free.Index().All(each => reach[each.Index] < Math.Min(summit.At[each.Item], 1 - summit.At[each.Item]));
        if (!fits || Differences(summit.At, summit.Log, basis, []) is not { } slope)
        {
            return summit;
        }

        // A skewed likelihood biases a central difference, which Richardson's rule undoes with one over half the step.
        var halves = basis
            .EnumerateColumns()
            .Select(step => surface[Moved(summit.At, step / 2)] - surface[Moved(summit.At, -step / 2)]);
        var gradient = ((4 * Vector<double>.Build.DenseOfEnumerable(halves)) - slope.Gradient) / 3;
        slope = gradient.ForAll(double.IsFinite) ? slope with { Gradient = gradient } : slope;
        var at = Moved(summit.At, basis * slope.Solve([.. Enumerable.Range(0, free.Length)], 0));
        var log = surface[at];
        return (log > summit.Log ? summit with { At = at, Log = log } : summit) with { Information = slope.InFractions() };
    }

    private (Summit? Next, bool IsCutShort) Improve(Summit summit, Slope slope)
    {
        // A step to the end of a range may be too short to gain anything that shows.
        const double Rounding = 1e-11;
        foreach (var damping in Dampings)
        {
            var (at, gain, isCutShort) = Propose(summit.At, slope, damping);
            var log = gain > 0 ? surface[at] : double.NegativeInfinity;
            if (log > summit.Log - (isCutShort ? Rounding : 0))
            {
                return (summit with { At = at, Log = log }, isCutShort);
            }
        }

        return (null, false);
    }

    // A coordinate at the end of its range is held if the step would take it beyond. The step ends at the first end that it meets.
    private (double[] At, double Gain, bool IsCutShort) Propose(double[] from, Slope slope, double damping)
    {
        bool IsBlocked(int i, double direction) => direction < 0 ? from[free[i]] <= 0 : from[free[i]] >= 1;
        int[] moving = [.. Enumerable.Range(0, free.Length).Where(i => !IsBlocked(i, slope.Gradient[i]))];
        var step = slope.Solve(moving, damping);
        while (Array.FindIndex(moving, i => IsBlocked(i, step[i])) is >= 0 and var blocked)
        {
            moving = [.. moving.Where((_, place) => place != blocked)];
            step = slope.Solve(moving, damping);
        }

        var move = slope.Basis * step;
        double Room(int i) => move[i] == 0 ? double.PositiveInfinity : ((move[i] > 0 ? 1 : 0) - from[free[i]]) / move[i];
        var share = moving.Select(Room).Append(1).Min();
        var at = Moved(from, move * share);
        foreach (var i in moving.Where(i => Room(i) <= share))
        {
            at[free[i]] = move[i] > 0 ? 1 : 0;
        }

        return (at, slope.Gradient * step / 2, share < 1);
    }

    private double[] Moved(double[] from, Vector<double> move)
    {
        double[] at = [.. from];
        foreach (var (i, coordinate) in free.Index())
        {
            at[coordinate] = Math.Clamp(at[coordinate] + move[i], 0, 1);
        }

        return at;
    }

    // Next to the end of a range the differences are taken a step inside, and the gradient is carried back.
    private Slope? AlongAxes(double[] at, double log)
    {
        var sides = Array.ConvertAll(free, coordinate => Adapt(at, log, coordinate));
        double[] centre = [.. at];
        Array.ForEach(free, i => centre[i] = Math.Clamp(at[i], steps[i], 1 - steps[i]));
        var isMoved = !centre.SequenceEqual(at);
        var basis = Matrix<double>.Build.DenseOfDiagonalArray([.. free.Select(i => steps[i])]);
        var slope = Differences(centre, isMoved ? surface[centre] : log, basis, isMoved ? [] : sides);
        var back = Vector<double>.Build.DenseOfEnumerable(free.Select(i => (at[i] - centre[i]) / steps[i]));
        return slope is null ? null : slope with { Gradient = slope.Gradient - (slope.Information * back) };
    }

    // Returns the values a step to either side.
    private (double Up, double Down) Adapt(double[] at, double log, int coordinate)
    {
        const double FirstShare = 1e-2;
        const double LeastFirst = 1e-9;
        double LogAt(double value) =>
            value == at[coordinate] ? log : surface[[.. at.Select((each, i) => i == coordinate ? value : each)]];
        var inside = Math.Min(at[coordinate], 1 - at[coordinate]);
        var step = steps[coordinate] > 0 ? steps[coordinate] : Math.Max(FirstShare * inside, LeastFirst);
        var longest = LongestStep;
        for (var count = 1; ; count++)
        {
            var centre = Math.Clamp(at[coordinate], step, 1 - step);
            var (up, down) = (LogAt(centre + step), LogAt(centre - step));
            var bend = Math.Abs(up + down - (2 * LogAt(centre)));
            var factor = double.IsFinite(bend) ? Math.Clamp(Math.Sqrt(Bend / bend), 0.01, 100) : 0.1;
            longest = double.IsFinite(bend) ? longest : step / 2;
            var next = Math.Max(ShortestStep, Math.Min(step * factor, longest));
            if (bend is > Bend / BendSlack and < Bend * BendSlack || next == step || count == MostAdaptations)
            {
                steps[coordinate] = step;
                return (up, down);
            }

            step = next;
        }
    }

    // Null if the likelihood cannot be had at one of the points.
    private Slope? Differences(double[] centre, double log, Matrix<double> basis, (double Up, double Down)[] sides)
    {
        (double Up, double Down) Along(Vector<double> step) => (surface[Moved(centre, step)], surface[Moved(centre, -step)]);
        sides = sides.Length > 0 ? sides : [.. basis.EnumerateColumns().Select(Along)];
        var information = Matrix<double>.Build.Dense(free.Length, free.Length);
        for (var i = 0; i < free.Length; i++)
        {
            information[i, i] = (2 * log) - sides[i].Up - sides[i].Down;
            for (var j = 0; j < i; j++)
            {
                var (up, down) = Along(basis.Column(i) + basis.Column(j));
                information[i, j] = information[j, i] = ((2 * log) - up - down - information[i, i] - information[j, j]) / 2;
            }
        }

        var gradient = Vector<double>.Build.DenseOfEnumerable(sides.Select(each => (each.Up - each.Down) / 2));
        return information.Enumerate().All(double.IsFinite) ? new(basis, gradient, information) : null;
    }

    /// <summary>The gradient and minus the Hessian, in steps along the columns of a basis.</summary>
    private sealed record Slope(Matrix<double> Basis, Vector<double> Gradient, Matrix<double> Information)
    {
        public Matrix<double> InFractions()
        {
            var inverse = Basis.Inverse();
            var information = inverse.Transpose() * Information * inverse;
            return (information + information.Transpose()) / 2;
        }

        /// <summary>The step that moves only some columns. It leads uphill where the surface curves the wrong way too.</summary>
        public Vector<double> Solve(int[] moving, double damping)
        {
            var step = Vector<double>.Build.Dense(Gradient.Count);
            if (moving.Length > 0)
            {
                var part = Matrix<double>.Build.Dense(moving.Length, moving.Length, (i, j) => Information[moving[i], moving[j]]);
                var principal = part.Evd(Symmetricity.Symmetric);
                var along = principal.EigenVectors.TransposeThisAndMultiply(
                    Vector<double>.Build.Dense(moving.Length, i => Gradient[moving[i]])
                );
                double Curvature(int i) => Math.Abs(principal.EigenValues[i].Real) + (Bend * (LeastCurvature + damping));
                var solved = principal.EigenVectors * along.MapIndexed((i, each) => each / Curvature(i), Zeros.Include);
                Array.ForEach([.. moving.Index()], each => step[each.Item] = solved[each.Index]);
            }

            return step;
        }
    }
}
