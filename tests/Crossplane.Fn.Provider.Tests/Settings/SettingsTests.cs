using System.Net;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Sql;
using Crossplane.Fn.Provider.Api;
using Npgsql;

namespace Crossplane.Fn.Provider.Tests.Settings;

public sealed class SettingsTests
{
    private static readonly Dictionary<string, string> Least = new()
    {
        ["PDM_DATABASE_URL"] = "postgres://pdm:hunter2@db.example/pdm\n",
        ["DYNADOT_DOMAIN"] = "pool.example",
        ["DYNADOT_API_KEY"] = "\uFEFFkey\r\n",
        ["DYNADOT_API_SECRET"] = "secret",
    };

    [Fact]
    public void Defaults_apply_and_values_are_trimmed()
    {
        var settings = PoolSettings.Parse(PoolRig.With(Least, ("DYNADOT_MANAGED_DOMAINS", "B.example,\ta.example. ,b.example")));
        Assert.Equal(["a.example", "b.example"], settings.Pools);
        Assert.Equal(
            ("sovereign", 600, 30),
            (settings.Layout.Name, settings.ReservationTtl.TotalSeconds, settings.SweepInterval.TotalSeconds));
        Assert.True(settings.DnsHost is DynadotSettings { Key: "key", UseLegacyApi: false, Pause.TotalSeconds: 1 });
    }

    [Theory]
    [InlineData("DYNADOT_DOMAIN", "", "DYNADOT_MANAGED_DOMAINS is not set")]
    [InlineData("DYNADOT_MANAGED_DOMAINS", ",", "DYNADOT_MANAGED_DOMAINS is ','")]
    [InlineData("DYNADOT_MANAGED_DOMAINS", "pool.example/../x", "such as pool.example")]
    [InlineData("DYNADOT_API_SECRET", " ", "DYNADOT_API_SECRET is not set")]
    [InlineData("DYNADOT_API_KEY", "hunter2\nx", "DYNADOT_API_KEY holds a line break")]
    [InlineData("DYNADOT_API_URL", "https://api.example/api3.json?key=hunter2", "a scheme and a host only")]
    [InlineData("DYNADOT_REQUESTS_PER_MINUTE", "0", "from 1 to")]
    [InlineData("PDM_DNS_HOST", "bind", "one of dynadot, powerdns")]
    [InlineData("PDM_DNS_HOST", "PowerDNS", "PDM_PDNS_BASE_URL is not set")]
    [InlineData("PDM_RECORD_LAYOUT", "delegated", "PDM_PDNS_BASE_URL is not set")]
    [InlineData("PDM_NAMESERVERS", "ns1.dns.example:53", "PDM_NAMESERVERS is 'ns1")]
    [InlineData("PDM_RESERVED_NAMES", "shop.pool.example", "single labels")]
    [InlineData("PDM_MAX_RESERVATIONS", "many", "from 0 to 10000")]
    [InlineData("PDM_HISTORY_DAYS", "0", "from 1 to")]
    [InlineData("PDM_STALL_TIMEOUT", "1ms", "from 1s to 5m")]
    [InlineData("PDM_DATABASE_URL", "postgres://pdm:hunter2@db.example/pdm?sslmod=require", "the parameter 'sslmod'")]
    [InlineData("PDM_DATABASE_URL", "postgres://pdm:hunter2@db.example/pdm?timezone=UTC", "the parameter 'timezone'")]
    [InlineData("PDM_DATABASE_URL", "host=db.example password=hunter2 keepalives_count=3", "the parameter 'keepalives_count'")]
    [InlineData("PDM_DATABASE_URL", "postgres://pdm:1/x?hunter2=x@db.example/pdm", "part of the password")]
    [InlineData("PDM_RESERVATION_TTL", "10", "such as 30s")]
    [InlineData("PDM_DATABASE_URL", "postgres://pdm:hunter2@x@db.example/pdm", "Percent-encode")]
    [InlineData("PDM_DATABASE_URL", "postgres://pdm:hunter2/x@db.example/pdm", "Percent-encode")]
    [InlineData("PDM_DATABASE_URL", "postgres://pdm:hunter2%@db.example/pdm", "%25")]
    [InlineData("PDM_DATABASE_URL", "postgres://db.example/pdm?sslmode=hunter2", "sslmode")]
    [InlineData("PDM_DATABASE_URL", "postgres://db.example:99999/pdm", "port")]
    [InlineData("PDM_DATABASE_URL", "mysql://pdm:hunter2@db.example/pdm", "neither a URL")]
    [InlineData("PDM_DATABASE_URL", "host=db.example password=a hunter2=b", "not supported")]
    [InlineData("PDM_DATABASE_URL", "postgres://db.example/pdm?sslnegotiation=direct", "needs sslmode=require")]
    [InlineData("PDM_DATABASE_URL", "host=db.example channel_binding=require sslmode=disable", "cannot work with")]
    [InlineData("PDM_DATABASE_URL", "host=db.example gssencmode=require", "GSSAPI")]
    [InlineData("PDM_DATABASE_URL", "host=' ' user=pdm", "must name a host")]
    [InlineData("PDM_DATABASE_URL", "host=db.example:hunter2", "Give the port by itself")]
    public void A_wrong_value_is_named_and_no_secret_is(string variable, string value, string words)
    {
        var message = Assert.Throws<SettingsException>(() => PoolSettings.Parse(PoolRig.With(Least, (variable, value)))).Message;
        Assert.Contains(words, message, StringComparison.Ordinal);
        Assert.DoesNotContain("hunter2", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "", "", "Set PDM_RECORD_LAYOUT=delegated")]
    [InlineData("delegated", "", "", "PDM_NAMESERVERS is not set")]
    [InlineData("delegated", "dynadot", "ns1.dns.example", "Set it to powerdns")]
    public void The_variables_of_OpenOvas_later_service_lead_to_the_delegated_layout(
        string layout, string host, string servers, string words)
    {
        var variables = PoolRig.With(
            Least,
            ("DYNADOT_API_KEY", ""),
            ("PDM_PDNS_BASE_URL", "http://powerdns.example:8081"),
            ("PDM_PDNS_API_KEY", "key"),
            ("PDM_RECORD_LAYOUT", layout),
            ("PDM_DNS_HOST", host),
            ("PDM_NAMESERVERS", servers));

        var failure = Assert.Throws<SettingsException>(() => PoolSettings.Parse(variables));
        Assert.Contains(words, failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_URL_that_asks_for_keepalives_connects()
    {
        await using var rig = await PoolRig.OnDynadotAsync();
        var url = $"{rig.Database.Url}&keepalives=1&keepalives_idle=30&keepalives_interval=10";

        await rig.AddReplica(("PDM_DATABASE_URL", url)).PingAsync(default);

        Assert.True(DatabaseUrl.Parse(url) is { TcpKeepAlive: true, TcpKeepAliveTime: 30, TcpKeepAliveInterval: 10 });
    }

    [Theory]
    [InlineData("postgresql://a%40b:p%2F%3B+%20q@db.example:6432/my%20db", "db.example|6432|a@b|p/;+ q|my db|Prefer")]
    [InlineData("postgres://u@[2001:db8::1]/d?sslmode=verify-full&password=p", "2001:db8::1|5432|u|p|d|VerifyFull")]
    [InlineData("postgres://u@db.example/d?sslmode=require&sslrootcert=/ca.crt", "db.example|5432|u||d|VerifyCA")]
    [InlineData("host=db.example sslmode=require sslnegotiation=direct gssencmode=prefer", "db.example|5432||||Require")]
    [InlineData("postgres:///d?host=/run/postgresql&port=5433", "/run/postgresql|5433|||d|Prefer")]
    [InlineData("postgres://a.example:1,b.example/d", "a.example:1,b.example:5432|1|||d|Prefer")]
    [InlineData(@"host = db.example user=u password='it\'s a b' dbname=d", "db.example|5432|u|it's a b|d|Prefer")]
    public void Database_URLs_are_read_as_libpq_reads_them(string url, string expected)
    {
        var read = new NpgsqlConnectionStringBuilder(DatabaseUrl.Parse(url).ConnectionString);
        Assert.Equal(expected, $"{read.Host}|{read.Port}|{read.Username}|{read.Password}|{read.Database}|{read.SslMode}");
    }

    [Theory]
    [InlineData("1h30m", 5400.0)]
    [InlineData("1.5s", 1.5)]
    [InlineData(".5m250ms", 30.25)]
    [InlineData("1000µs", 0.001)]
    [InlineData("0", 0.0)]
    [InlineData("", null)]
    [InlineData("1d", null)]
    [InlineData("-1s", null)]
    [InlineData("9999999999h", null)]
    public void Durations_are_read_as_Go_reads_them(string text, double? seconds) =>
        Assert.Equal(seconds, GoDuration.Parse(text)?.TotalSeconds);

    [Fact]
    public async Task Any_text_is_either_read_or_refused_with_a_message()
    {
        string[] pieces =
        [
            "postgres://",
            "host=",
            "port=",
            "a",
            "9",
            "99999999999",
            ":",
            "@",
            "/",
            "?",
            "&",
            "=",
            ",",
            "[",
            "]",
            "%",
            "%2f",
            "'",
            "\\",
            " ", ";", "\0", ".", "h", "ms",
        ];
        var random = new Random(1);
        for (var i = 0; i < 5000; i++)
        {
            var variable = i % 5 == 0 ? "PDM_RESERVATION_TTL" : "PDM_DATABASE_URL";
            var value = (i % 2 == 0 ? "postgres://" : "") + string.Concat(random.GetItems(pieces, random.Next(1, 12)));
            var failure = await Record.ExceptionAsync(async () =>
            {
                var settings = PoolSettings.Parse(PoolRig.With(Least, (variable, value)));
                await new Database(settings.ConnectionString, TimeSpan.FromMinutes(1)).DisposeAsync();
            });
            Assert.True(failure is null or SettingsException, $"{value}: {failure}");
        }
    }

    [Fact]
    public void Without_a_token_or_leave_to_go_without_only_loopback_is_served()
    {
        static ApiSettings Read(params (string, string)[] values) => new(new Variables(PoolRig.With([], values)));
        Assert.Equal(IPAddress.Loopback, Read().Address);
        Assert.Null(Read(("PDM_API_TOKEN", "sesame")).Address);
        Assert.Null(Read(("PDM_ALLOW_ANONYMOUS", "true")).Address);
        Assert.Contains("PDM_API_TOKEN", Assert.Throws<SettingsException>(() => Read(("PDM_BIND_ADDRESS", "0.0.0.0"))).Message);
    }
}
