using Npgsql;
using SweepCluster.Storage;

namespace SweepCluster.UnitTests;

public class DatabaseAddressTests
{
    [Theory]
    [InlineData("postgresql://ann:p%40ss%2Fw@localhost:6000/lab", "localhost", 6000, "p@ss/w")]
    [InlineData("postgres://ann:p@ss/w;x@localhost/lab", "localhost", 5432, "p@ss/w;x")]
    [InlineData("postgresql://[::1]:6000?user=ann&dbname=lab&password=pw", "::1", 6000, "pw")]
    [InlineData("Host=localhost;Username=ann;Password=pw;Database=lab", "localhost", 5432, "pw")]
    [InlineData("host=localhost; username=ann; password=pw x; database=lab", "localhost", 5432, "pw x")]
    [InlineData("Host=127.0.0.1:6000;Username=ann;Password=pw;Database=lab", "127.0.0.1", 6000, "pw")]
    [InlineData("host=localhost user=ann dbname=lab password=p;port=1", "localhost", 5432, "p;port=1")]
    [InlineData(@"password = 'p\'w \\' host=::1  port='6000' user=ann dbname=l\ab", "::1", 6000, @"p'w \")]
    [InlineData("postgresql://other:6000/lab?user=ann&password=p@w&host=%2Frun", "/run", 6000, "p@w")]
    [InlineData("postgresql://ann:pw@localhost:6000,[::1]/lab", "localhost:6000,[::1]:5432", 6000, "pw")]
    [InlineData("postgresql://ann:pw@localhost/lab?Command Timeout=5&sslmode=VerifyFull", "localhost", 5432, "pw")]
    public void URLs_and_connection_strings_are_understood(string text, string host, int port, string password)
    {
        var address = Parse(text);
        var settings = address.Settings;

        Assert.Equal(
            (host, port, "ann", password, "lab"),
            (settings.Host, settings.Port, settings.Username, settings.Password, settings.Database)
        );
        Assert.DoesNotContain(password, address.ToString());
    }

    [Theory]
    [InlineData("postgresql://", "db:6000 lab VerifyFull")]
    [InlineData("postgresql://localhost/other", "localhost:6000 other VerifyFull")]
    [InlineData("port=7000 sslmode=disable", "db:7000 lab Disable")]
    [InlineData("Username=ann;Timeout=5", "db:6000 lab VerifyFull")]
    [InlineData("Host=localhost;Port=5432;SSL Mode=Prefer", "localhost:5432 lab Prefer")]
    public void Variables_fill_only_the_gaps(string text, string expected)
    {
        var address = Parse(text, "PGHOST=db", "PGPORT=6000", "PGDATABASE=lab", "PGSSLMODE=verify-full");

        Assert.Equal(expected, $"{address} {address.Settings.Database} {address.Settings.SslMode}");
    }

    [Theory]
    [InlineData("host=localhost", true, 10, 5)]
    [InlineData("host=localhost keepalives_idle=60", true, 60, 5)]
    [InlineData("Host=localhost;Tcp Keepalive Interval=2", true, 10, 2)]
    [InlineData("host=localhost keepalives=0 keepalives_idle=60", false, 0, 0)]
    [InlineData("host=localhost,/run keepalives=1", false, 0, 0)]
    public void Keep_alive_is_on_for_TCP(string text, bool isOn, int idle, int interval)
    {
        var settings = Parse(text).Settings;

        Assert.Equal((isOn, idle, interval), (settings.TcpKeepAlive, settings.TcpKeepAliveTime, settings.TcpKeepAliveInterval));
    }

    [Theory]
    [InlineData("sslmode=verify-ca sslcrl=secret", "sslcrl")]
    [InlineData("sslmode=verify-ca sslrootcert=secret", "sslrootcert")]
    [InlineData("sslmode=require sslrootcert=system", "sslrootcert")]
    [InlineData("sslmode=secret", "sslmode")]
    [InlineData("sslcertmode=require", "sslcertmode")]
    [InlineData("ssl_min_protocol_version=TLSv1.3 ssl_max_protocol_version=TLSv1.2", "ssl_max_protocol_version")]
    [InlineData("host=/run requirepeer=secret", "requirepeer")]
    [InlineData("require_auth=secret", "require_auth")]
    [InlineData("oauth_client_secret=secret", "oauth_client_secret")]
    [InlineData("port=1,2", "port")]
    [InlineData("hostaddr=secret", "hostaddr")]
    [InlineData("service=secret", "service")]
    [InlineData("", "PGSSLMODE", "PGSSLMODE=secret")]
    public void What_cannot_be_honoured_is_refused_by_name(string text, string name, params string[] variables)
    {
        var error = Assert.Throws<StorageException>(() => Parse($"host=localhost {text}", variables));

        Assert.StartsWith(name + " ", error.Message);
        Assert.DoesNotContain("secret", error.Message[name.Length..]);
    }

    [Fact]
    public void A_URL_takes_the_options_of_libpq() =>
        Assert.Equal(
            SslMode.VerifyFull,
            Parse("postgresql://localhost/lab?sslmode=verify-full").Settings.SslMode
        );

    [Theory]
    [InlineData("mysql://ann:secret@localhost/lab")]
    [InlineData("postgresql://ann:secret@localhost:port/lab")]
    [InlineData("postgresql://ann:secret@localhost/lab?colour=red")]
    [InlineData("Password=secret")]
    [InlineData("secret")]
    [InlineData("")]
    [InlineData("host=localhost password='secret")]
    [InlineData("host=localhost password=top secret")]
    [InlineData("host=localhost password=top secret=1")]
    [InlineData("host=localhost user= password=secret")]
    [InlineData("host=localhost;password=secret;colour=red")]
    [InlineData("Host=localhost Password=secret")]
    [InlineData("dbname=postgresql://ann:secret@localhost/lab")]
    public void A_bad_address_is_refused_without_quoting_it(string text)
    {
        var error = Assert.Throws<StorageException>(() => Parse(text));

        Assert.True(error.IsBadInput);
        Assert.DoesNotContain("secret", error.ToString());
    }

    private static DatabaseAddress Parse(string text, params string[] variables) =>
        DatabaseAddress.Parse(text, variables.Select(each => each.Split('=', 2)).ToDictionary(pair => pair[0], pair => pair[1]));
}
