namespace SweepCluster.Numerics.Models;

/// <summary>A model that is nothing but its list of events.</summary>
internal sealed record OwnModel(ContentKey Key, IReadOnlyList<ModelEvent> Events, Switching? Environment = null) : IModel
{
    public void TabulateRates(long firstSize, Span<double> births, Span<double> deaths)
    {
        births.Clear();
        deaths.Clear();
        foreach (var each in Events)
        {
            for (var i = 0; i < births.Length; i++)
            {
                var (rate, jump) = each.At(firstSize + i, null);
                births[i] += jump > 0 ? rate : 0;
                deaths[i] += jump < 0 ? rate : 0;
            }
        }
    }
}
