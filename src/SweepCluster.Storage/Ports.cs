using System.Net;
using System.Net.Sockets;

namespace SweepCluster.Storage;

public static class Ports
{
    /// <summary>A port that was free a moment ago: the preferred one if it is, otherwise one that the system picks.</summary>
    public static int Free(IPAddress address, int preferred = 0)
    {
        using var listener = new TcpListener(address, preferred);
        try
        {
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException) when (preferred != 0)
        {
            return Free(address);
        }
    }
}
