using Orleans.Messaging;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Membership;

/// <summary>Tells a client where the active silos take calls.</summary>
internal sealed class GatewayList(SiloStore store) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => TimeSpan.FromSeconds(10);

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
        [
            .. from row in (await store.ReadAsync(CancellationToken.None)).Silos
            where row.Status == nameof(SiloStatus.Active) && row.GatewayPort > 0
            let silo = SiloAddress.FromParsableString(row.Address)
            select SiloAddress.New(silo.Endpoint.Address, row.GatewayPort, silo.Generation).ToGatewayUri(),
        ];
}
