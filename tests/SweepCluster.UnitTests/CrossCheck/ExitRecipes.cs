namespace SweepCluster.UnitTests.CrossCheck;

/// <summary>The target and the failure.</summary>
internal sealed class ExitRecipes(Draft draft) : Recipes(draft)
{
    public override Recipe[] All =>
        [
            new(Feature.TargetBelow, 0.3, TargetBelow, () => Count == 1 && (IsOwn || Model.MaxSize > 0)),
            new(Feature.TargetCondition, 0.2, TargetCondition, () => IsOwn && Model.Target is null),
            new(Feature.TargetAbove, 1.5, TargetAbove, () => Model.Target is null),
            new(Feature.Failure, 0.35, Failure, () => Model.Target is not null && !IsColonization),
        ];

    private void TargetBelow()
    {
        var level = Random.Next(2);
        Model.Start = [Random.Next(3, Top)];
        Model.Target = Bound(Model.Size(0) <= level, level);
        ToTarget = [(0, level)];
    }

    private void TargetCondition()
    {
        var (i, j) = TwoSpecies();
        var (a, b) = (Model.Size(i), Model.Size(j));
        (Term Condition, int Size)[] targets =
        [
            (Total >= (Count * Top) - Count, Top),
            (Total.Is(0), 0),
            (a.Is(Top - 1), Top - 1),
            ((a >= Top - 1) & (b > 1), Top),
            ((a >= Top) | (b >= Top), Top),
        ];
        var (condition, size) = Pick(targets);
        Model.Target = new(condition.Text, condition);
        ToTarget = [.. EachSpecies.Select(each => (each, (Term)size))];
    }

    private void Failure()
    {
        var n = Model.Size(AnySpecies());
        var condition = Pick(Total.Is(0), n < 1);

        // A failure that is a size lies on the side away from the target, and extinction leaves none below.
        var isExtinction = ToTarget[0].Item2.Value(default) == 0;
        Model.Failure =
            Model.HasAny(Feature.TargetBelow) ? Bound(n >= Top, Top)
            : Random.Next(2) == 0 && !isExtinction ? Bound(n <= 0, 0)
            : new(condition.Text, condition);
    }
}
