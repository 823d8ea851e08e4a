using System.Net;
using System.Net.Sockets;
using Orleans.Configuration;
using SweepCluster.Numerics.Core;
using SweepCluster.Storage;

namespace SweepCluster.Cluster.Membership;

/// <summary>Where a silo listens, and what it tells the others.</summary>
/// <param name="Listener">The advertised address if this machine has it; behind a NAT, every address.</param>
/// <param name="GatewayPort">The port for clients, or 0 for none.</param>
public sealed record SiloEndpoints(IPEndPoint Silo, IPAddress Listener, int GatewayPort)
{
    /// <summary>
    /// The address to advertise: the named host's, or else the one from which this machine reaches the database. That is
    /// loopback for a database on loopback, and for any other it is the address most likely to be open to fellow workers.
    /// </summary>
    public static async Task<IPAddress> ResolveAsync(string? host, DatabaseAddress database, CancellationToken cancellation)
    {
        var address = host is null ? await RouteAsync(database, cancellation) : await LookUpAsync(host, cancellation);
        return address
            ?? throw new ClusterException(
                InputCode.NetworkAddress,
                $"'{host ?? database.ToString()}' gives no address for this worker. "
                    + "Give --advertise one at which the others reach this machine."
            );
    }

    public static IPAddress ListenerFor(IPAddress advertised)
    {
        try
        {
            Ports.Free(advertised);
            return advertised;
        }
        catch (SocketException)
        {
            return advertised.AddressFamily == AddressFamily.InterNetworkV6 ? IPAddress.IPv6Any : IPAddress.Any;
        }
    }

    public static SiloEndpoints Choose(IPAddress address, int? fixedPort, bool hasGateway)
    {
        var listener = ListenerFor(address);
        if (fixedPort is { } given)
        {
            return Ports.Free(listener, given) == given && Ports.Free(listener, given + 1) == given + 1
                ? new(new(address, given), listener, given + 1)
                : throw new ClusterException(
                    InputCode.NetworkAddress,
                    $"port {given} or {given + 1} is not free. Give another --port, or none to have free ones picked."
                );
        }

        var port = Ports.Free(listener);
        int gateway;
        do
        {
            gateway = hasGateway ? Ports.Free(listener) : 0;
        } while (gateway == port);

        return new(new(address, port), listener, gateway);
    }

    public void Apply(EndpointOptions endpoints)
    {
        endpoints.AdvertisedIPAddress = Silo.Address;
        endpoints.SiloPort = Silo.Port;
        endpoints.GatewayPort = GatewayPort;
        endpoints.SiloListeningEndpoint = new(Listener, Silo.Port);
        endpoints.GatewayListeningEndpoint = GatewayPort == 0 ? null : new(Listener, GatewayPort);
    }

    // Of several hosts, the first remote one that has a route decides: the database may move there.
    private static async Task<IPAddress?> RouteAsync(DatabaseAddress database, CancellationToken cancellation)
    {
        IPAddress? local = null;
        foreach (var server in database.Servers)
        {
            var address = server.IsSocket ? IPAddress.Loopback : await LookUpAsync(server.Host, cancellation);
            if (address is null)
            {
                continue;
            }

            if (IPAddress.IsLoopback(address))
            {
                local = IPAddress.Loopback;
                continue;
            }

            try
            {
                // Connecting a datagram socket only looks up the route; nothing is sent.
                using var probe = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
                await probe.ConnectAsync(address, server.Port, cancellation);
                return ((IPEndPoint)probe.LocalEndPoint!).Address;
            }
            catch (SocketException)
            {
                // The next host may have a route.
            }
        }

        return local;
    }

    private static async Task<IPAddress?> LookUpAsync(string name, CancellationToken cancellation)
    {
        try
        {
            return (await Dns.GetHostAddressesAsync(name, cancellation)).MinBy(each => each.AddressFamily);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            return null;
        }
    }
}
