using MathNet.Numerics.Distributions;
using static SweepCluster.UnitTests.CrossCheck.Term;

namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The species and their events.</summary>
internal sealed class EventRecipes(Draft draft) : Recipes(draft)
{
    public override Recipe[] All =>
        [
            new(Feature.BuiltIn, 0.06, BuiltIn),
            new(Feature.Colonization, 0.4, TargetAbove, () => !IsOwn),
            new(Feature.TwoSpecies, 0.35, () => Name(Random.Next(3, 6), "A", "B")),
            new(Feature.ThreeSpecies, 0.12, () => Name(Random.Next(2, 4), "A", "B", "C"), () => IsOwn && Count == 1),
            new(Feature.Array, 0.3, () => Name(Top, [.. EachSpecies.Select(i => $"x[{Tables.Sites[i]}]")]), () => Count > 1),
            new(Feature.DormantSpecies, 0.4, () => { }, () => Count > 1),
            new(Feature.MaxSize, 0.7, () => Model.MaxSize = Top, () => !IsColonization),
            new(Feature.BirthsAndDeaths, Always, BirthsAndDeaths),
            new(Feature.Define, 0.25, Define),
            new(Feature.CurvedRate, 0.2, () => Scale(Exp(-0.1 * Total) * Pow(Total + 1, Between(0.1, 0.6)))),
            new(Feature.FixedJump, 0.2, FixedJump),
            new(Feature.FormulaJump, 0.15, FormulaJump),
            new(Feature.Reaction, 0.4, Reaction, () => Count > 1),
            new(Feature.MassAction, 0.2, MassAction),
            new(Feature.GeometricGroup, 0.15, () => Group("geometric", (m, k) => Geometric.PMF(1 / m, k)), () => IsCapped),
            new(Feature.PoissonGroup, 0.15, () => Group("poisson", Poisson.PMF), () => IsCapped),
            new(Feature.ListedGroup, 0.1, ListedGroup),
            new(Feature.Loss, 0.15, Loss),
        ];

    private void Name(int largest, params string[] species) => (Top, Model.Species) = (largest, species);

    private void BuiltIn()
    {
        Term Parameter(string name, Term value) => (Model.Parameters[name] = value) with { Text = name };
        Top += 12;
        var (n, b) = (Model.Size(0), Parameter("B", Between(2, 3)));
        var births = Parameter("r", Between(0.1, 0.6) * Gain) + (b * n * n / (n + Parameter("N", Random.Next(6, 10))));
        Model.Events.Add(new(births, Change.By(0, 1)));
        Model.Events.Add(new(Random.Next(2) == 0 ? n : n + (b * n * n / Parameter("K", 120)), Change.By(0, -1)));
        Model.Start = [Random.Next(4)];
    }

    private void BirthsAndDeaths()
    {
        Model.Start = [.. EachSpecies.Select(_ => Random.Next(Top))];
        foreach (var i in EachSpecies)
        {
            var births = Pick(0, 0.5, 1, 2) + (Between(0.4, 1.4) * Model.Size(AnySpecies()));
            Model.Events.Add(new(WithRoom(i, i == 0 ? Gain * births : births), Change.By(i, 1)));
            Model.Events.Add(new(Between(0.3, 1) * Model.Size(i), Change.By(i, -1)));
        }

        if (Model.HasAny(Feature.Array))
        {
            Moves();
        }
    }

    // The reference has an event for each pair, and the file has one loop.
    private void Moves()
    {
        var speed = Between(0.5, 2);
        Model.Loop =
            $"{{for: 'i in site, j in site', where: i != j, reaction: 'x[i] -> x[j]', rate: '{(Term)speed}*D[i, j]*x[i]*(x[j] < {Top})'}}";
        Model.LoopEvents.AddRange(
            from i in EachSpecies
            from j in EachSpecies
            where i != j
            select new SmallEvent(
                speed * (Tables.Move(i, j) * Model.Size(i)) * (Model.Size(j) < Top),
                Change.By(i, -1),
                Change.By(j, 1)
            )
        );
    }

    private void Define()
    {
        Model.Defines["total"] = Total;
        var crowding = (Model.Defines["crowding"] = Total / (Total + 2)) with { Text = "crowding" };
        Scale(0.5 + crowding);
    }

    private void FixedJump()
    {
        var i = AnySpecies();
        Model.Events.Add(new(WithRoom(i, Between(0.2, 1)), Change.By(i, 2)));
        Model.Events.Add(new(If(Model.Size(i) >= 3, Between(0.2, 1), 0), Change.By(i, -3)));
    }

    private void FormulaJump()
    {
        var (i, other) = (AnySpecies(), Model.Size(AnySpecies()));
        var n = Model.Size(i);
        var step = Pick(0 - n, 0 - Floor(n / 2), If(other < 2, 2, 1), Min(other, 2));
        Model.Events.Add(new(WithRoom(i, Between(0.1, 0.8)), Change.By(i, step)));
    }

    private void Reaction()
    {
        var (from, to) = TwoSpecies();
        var rate = WithRoom(to, Between(0.2, 1) * Model.Size(from));
        Model.Events.Add(
            new(rate, Change.By(from, -1), Change.By(to, 1)) { Reaction = $"{Model.Size(from)} -> {Model.Size(to)}" }
        );
    }

    private void MassAction()
    {
        var (i, j) = TwoSpecies();
        var (a, b) = (Model.Size(i), Model.Size(j));
        var rate = Between(0.05, 0.3);
        Model.Events.Add(
            i != j && IsCapped
                ? new(rate, Change.By(i, -1), Change.By(j, 1)) { Reaction = $"{a} + {b} -> 2 {b}", Combinations = a * b }
                : new(rate, Change.By(i, -2)) { Reaction = $"2 {a} ->", Combinations = a * (a - 1) / 2 }
        );
    }

    // A group of `Top` fills any room, so it stands for all larger ones.
    private void Group(string law, Func<double, int, double> chance)
    {
        var mean = Between(1.5, 3);
        (int Size, double Chance)[] smaller = [.. Enumerable.Range(0, Top).Select(size => (size, chance(mean, size)))];
        (int, double)[] groups = [.. smaller, (Top, 1 - smaller.Sum(each => each.Chance))];
        Model.Events.Add(new(Between(0.1, 0.8), new Change(AnySpecies(), $"{{{law}: {mean}}}", _ => groups)));
    }

    private void ListedGroup()
    {
        var change = new Change(AnySpecies(), "{sizes: {1: 0.7, 2: 0.3}}", _ => [(1, 0.7), (2, 0.3)]);
        Model.Events.Add(new(WithRoom(change.Species, Between(0.2, 1)), change));
    }

    private void Loss()
    {
        Change Lose(int i, double p) =>
            new(i, $"{{loss: {p}}}", x => Enumerable.Range(0, x.Sizes[i] + 1).Select(k => (-k, Binomial.PMF(p, x.Sizes[i], k))));
        Model.Events.Add(new(Between(0.1, 0.6), [.. SomeSpecies().Select(i => Lose(i, Between(0.2, 0.8)))]));
    }

    private Term WithRoom(int species, Term rate) => IsCapped ? rate : rate * Max(0, Top - Model.Size(species)) / Top;
}
