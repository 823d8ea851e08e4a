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
    public void URLs_and_connection_strings_are_understood(string text, string host, int port, string password)
    {
        var address = DatabaseAddress.Parse(text);
        var settings = address.Settings;

        Assert.Equal(
            (host, port, "ann", password, "lab"),
            (settings.Host, settings.Port, settings.Username, settings.Password, settings.Database)
        );
        Assert.DoesNotContain(password, address.ToString());
    }

    [Fact]
    public void A_URL_takes_the_options_of_libpq() =>
        Assert.Equal(
            SslMode.VerifyFull,
            DatabaseAddress.Parse("postgresql://localhost/lab?sslmode=verify-full").Settings.SslMode
        );

    [Theory]
    [InlineData("mysql://ann:secret@localhost/lab")]
    [InlineData("postgresql://ann:secret@localhost:port/lab")]
    [InlineData("postgresql://ann:secret@localhost/lab?colour=red")]
    [InlineData("Password=secret")]
    [InlineData("secret")]
    public void A_bad_address_is_refused_without_quoting_it(string text)
    {
        var error = Assert.Throws<StorageException>(() => DatabaseAddress.Parse(text));

        Assert.True(error.IsBadInput);
        Assert.DoesNotContain("secret", error.ToString());
    }
}
