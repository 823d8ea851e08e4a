namespace SweepCluster.Numerics.Simulation.Vectors;

/// <summary>
/// Cuts a program into passes, each of which is one loop over the lanes. A processor overlaps the turns of a loop only if its chain
/// of dependent operations is short, and the JIT does not optimise a long method. A value that a later pass needs gets a row.
/// </summary>
internal sealed class PassPlan
{
    private const int LongestChain = 50;
    private const int LongestPass = 400;

    // The turns of a pass with so many operations for each cycle of its chain need not overlap.
    private const int OperationsPerCycle = 2;

    private readonly int[] passOf;

    public PassPlan(List<Instruction> program, int inputRows)
    {
        passOf = new int[program.Count];
        Uses = CountUses(program);
        InputRows = inputRows;
        Cut(program);
        GiveRows(program);
    }

    /// <summary>The places of the instructions of each pass. Those that are read at each use are in none.</summary>
    public List<List<int>> Passes { get; } = [[]];

    /// <summary>For each instruction, how often it is an operand.</summary>
    public int[] Uses { get; }

    /// <summary>The row of each value that outlasts its pass.</summary>
    public Dictionary<int, int> Rows { get; } = [];

    /// <summary>With those rows.</summary>
    public int InputRows { get; private set; }

    public static int[] CountUses(List<Instruction> program)
    {
        var uses = new int[program.Count];
        for (var place = program.Count - 1; place >= 0; place--)
        {
            foreach (var operand in program[place].HasEffect || uses[place] > 0 ? program[place].Operands : [])
            {
                uses[operand]++;
            }
        }

        return uses;
    }

    public int PassOf(int place) => passOf[place];

    private void Cut(List<Instruction> program)
    {
        var chains = new int[program.Count];
        foreach (var (place, each) in program.Index().Where(each => each.Item.HasEffect || Uses[each.Index] > 0))
        {
            passOf[place] = -1;
            if (each.IsReadAtEachUse)
            {
                continue;
            }

            var own = each.Operands.Where(operand => passOf[operand] == Passes.Count - 1);
            chains[place] = each.Latency + own.Select(operand => chains[operand]).DefaultIfEmpty().Max();
            var count = Passes[^1].Count;
            if (count >= LongestPass || (each.Latency > 1 && chains[place] > Math.Max(LongestChain, count / OperationsPerCycle)))
            {
                Passes.Add([]);
                chains[place] = each.Latency;
            }

            passOf[place] = Passes.Count - 1;
            Passes[^1].Add(place);
            if (each.EndsPass)
            {
                Passes.Add([]);
            }
        }

        Passes.RemoveAll(pass => pass.Count == 0);
    }

    // A row is free again after the last pass that reads it, or after the loop that has that pass.
    private void GiveRows(List<Instruction> program)
    {
        var lastPass = new Dictionary<int, int>();
        foreach (var place in Passes.SelectMany(pass => pass))
        {
            foreach (var operand in program[place].Operands.Where(each => passOf[each] >= 0 && passOf[each] != passOf[place]))
            {
                lastPass[operand] = passOf[place];
            }
        }

        var free = new Stack<int>();
        var taken = new PriorityQueue<int, int>();
        var isInLoop = false;
        foreach (var (number, pass) in Passes.Index())
        {
            foreach (var place in pass.Where(lastPass.ContainsKey))
            {
                taken.Enqueue(Rows[place] = free.TryPop(out var row) ? row : InputRows++, lastPass[place]);
            }

            var end = program[pass[^1]].Operation;
            isInLoop &= end != LaneOperation.Until;
            while (!isInLoop && taken.TryPeek(out _, out var last) && last <= number)
            {
                free.Push(taken.Dequeue());
            }

            isInLoop |= end == LaneOperation.Repeat;
        }
    }
}
