using System.Runtime.CompilerServices;
using SweepCluster.Numerics.Dynamics;
using SweepCluster.Numerics.Formulas;
using SweepCluster.Numerics.Models;

namespace SweepCluster.Numerics.Simulation.Compiled;

/// <summary>A part of a rate that is evaluated lane by lane. If it reads one species only, its values are remembered.</summary>
internal sealed unsafe class ScalarPart
{
    private const int SizesKept = 1 << 12;

    private readonly int row;
    private readonly Formula formula;
    private readonly ModelState state;
    private readonly int[] species;
    private readonly double[] environments;
    private readonly double[] known;

    public ScalarPart(Model model, int row, Formula formula)
    {
        var definition = model.Definition;
        this.row = row;
        this.formula = formula;
        state = new(model);
        var read = formula.Uses.Where(use => use >= definition.FirstSpecies && use < definition.TimePosition);
        species = [.. read.Select(use => use - definition.FirstSpecies)];
        environments = model.Environment?.Values ?? [0];
        known = new double[species.Length > 1 ? 0 : SizesKept];
        Array.Fill(known, double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double* before, double* inputs, ReadOnlySpan<RunProgress> runs)
    {
        var sizes = before + (LaneRows.FirstSize * LaneRows.Lanes);
        for (var lane = 0; lane < runs.Length; lane++)
        {
            var size = species.Length == 0 ? 0 : double.ConvertToIntegerNative<long>(sizes[(species[0] * LaneRows.Lanes) + lane]);
            var place = (size * environments.Length) + runs[lane].Phase;
            var isKept = size < known.Length && place < known.Length;
            var value = isKept ? known[place] : double.NaN;
            if (double.IsNaN(value))
            {
                foreach (var each in species)
                {
                    state.Sizes[each] = sizes[(each * LaneRows.Lanes) + lane];
                }

                state.Environment = environments[runs[lane].Phase];
                value = state.Evaluate(formula);
                if (isKept)
                {
                    known[place] = value;
                }
            }

            inputs[(row * LaneRows.Lanes) + lane] = value;
        }
    }
}
