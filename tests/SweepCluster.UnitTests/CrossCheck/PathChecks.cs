namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>A path must be possible: each row follows from the last by one event or turn, and no turn is missed.</summary>
internal static class PathChecks
{
    private const int Runs = 10;
    private const double Until = 2.6;

    // The product may find the time at which a condition turns by a search.
    private const double SameTime = 1e-8;

    public static string Options => $"runs: {Runs}, until: {Until}";

    public static void Trajectories(ReferenceSolver reference, Answer answer, Judge judge)
    {
        var (model, rules) = (reference.Model, reference.Rules);
        var runs = answer.Series.GroupBy(rows => rows.Label).ToArray();
        judge.Require(runs.Length == Runs, "lacks a run");
        foreach (var run in runs)
        {
            var columns = run.ToDictionary(rows => rows.Variable, rows => rows.Y);
            (double Time, int[] Sizes)[] path =
            [
                .. run.First().X.Select((time, row) => (time, model.Species.Select(name => (int)columns[name][row]).ToArray())),
            ];
            foreach (var (name, term) in model.Defines)
            {
                var errors = path.Select((row, i) => Math.Abs(columns[name][i] - term.Value(new(row.Sizes, 0, row.Time, 1))));
                judge.Near($"define {name}, as its largest error,", errors.Max(), 0, 1e-12);
            }

            Follow(rules, path, $"step of run {run.Key}", judge);
        }
    }

    private static void Follow(ReferenceRules rules, (double Time, int[] Sizes)[] path, string what, Judge judge)
    {
        double[] turns = [0, .. rules.TurnsWithin(0, Until)];
        var events = path.Select(row => row.Time).Where(time => !turns.Any(turn => Math.Abs(turn - time) < SameTime));
        var sizes = rules.Model.Start;
        foreach (var time in turns.Union(events).Order())
        {
            // The environment is not recorded, so any will do. Of several rows at one time, the last is the moment's result.
            var states = rules.Model.Environment.Values.Select((_, environment) => new State(sizes, environment));
            var possible = turns.Contains(time)
                ? states.SelectMany(state => rules.AfterTurn(state, time), (_, outcome) => outcome.To)
                : states.Concat(
                    from state in states
                    from move in rules.Moves(state, time)
                    from outcome in move.Outcomes
                    select outcome.To
                );
            var next = path.Last(row => row.Time <= time + (turns.Contains(time) ? SameTime : 0)).Sizes;
            judge.Check(
                $"{what} at {time}",
                possible.Any(state => state.Sizes.SequenceEqual(next)),
                $"cannot lead from {string.Join(", ", sizes)} to {string.Join(", ", next)}"
            );
            sizes = next;
        }
    }
}
