using Crossplane.Fn.Compose.Postgres.Backends;
using CsCheck;

namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class ConnectionTests
{
    private const string AwkwardPassword = "p@ss/w:rd#% &?+é";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_secret_has_every_key_fully_qualified_and_escaped(bool isNamespaced)
    {
        var world = new World("{database: my-blog}")
        {
            IsNamespaced = isNamespaced,
            Providers = new() { Password = "p@ss/w:rd#%" },
        };

        var connection = world.Settle().Connection;

        const string Host = "blog-8a7ed749-rw.team-a.svc.cluster.local";
        const string Secret = "p%40ss%2Fw%3Ard%23%25";
        Assert.Equal(
            new Dictionary<string, string>
            {
                ["url"] = $"postgresql://my-blog:{Secret}@{Host}:5432/my-blog?sslmode=require",
                ["SQL_DSN"] = $"postgres://my-blog:{Secret}@{Host}:5432/my-blog?sslmode=require",
                ["jdbc-uri"] = $"jdbc:postgresql://{Host}:5432/my-blog?user=my-blog&password={Secret}&sslmode=require",
                ["npgsql"] = $"Host={Host};Port=5432;Database=my-blog;Username=my-blog;Password=\"p@ss/w:rd#%\";SSL Mode=Require",
                ["ca.crt"] = "the certificate of the CA",
                ["host"] = Host,
                ["port"] = "5432",
                ["dbname"] = "my-blog",
                ["username"] = "my-blog",
                ["password"] = "p@ss/w:rd#%",
            },
            connection);
    }

    [Fact]
    public void A_claims_own_password_secret_is_the_only_source_and_no_generated_one_is_awaited()
    {
        var world = new World("{passwordSecretRef: {name: mine}}");
        world.Providers.Secrets["mine"] = new() { ["username"] = "app", ["password"] = AwkwardPassword };

        var answer = world.Settle();

        Assert.Equal(AwkwardPassword, answer.Connection["password"]);
        answer.SpecOf("cluster").At("bootstrap/initdb/secret").Is("{name: mine}");
        Assert.Null(answer.SpecOf("cluster")["managed"]);
        Assert.DoesNotContain(answer.Keys, key => answer[key].ToJsonString().Contains("-app\""));
    }

    [Fact]
    public void The_object_that_owns_the_cluster_reads_no_secret_and_the_reader_deletes_nothing()
    {
        var answer = new World("{deletionPolicy: Delete}").Settle();

        Assert.Null(answer["cluster"].At("spec/connectionDetails"));
        answer["credentials"].At("spec/managementPolicies").Is("[Observe]");
        answer.Manifest("credentials")["kind"].Is("ConfigMap");
    }

    [Fact]
    public async Task A_published_url_logs_in_to_a_real_server()
    {
        var server = await PostgresServer.SharedAsync();
        var settings = $"{{shared: {{host: 127.0.0.1, port: {server.Port}, sslMode: disable}}}}";
        var connection = new World(
            "{backend: shared}",
            settings)
        { Providers = new() { Password = AwkwardPassword } }.Settle().Connection;
        var (admin, name) = (await server.CreateDatabaseAsync(), connection["username"]);
        await admin.QueryAsync($"CREATE ROLE {name} LOGIN PASSWORD '{AwkwardPassword}'");
        await admin.QueryAsync($"CREATE DATABASE {name} OWNER {name}");

        Assert.Equal(name, await new TestDatabase(connection["url"]).QueryAsync("SELECT current_user"));
        Assert.Equal(name, await new TestDatabase(connection["SQL_DSN"]).QueryAsync("SELECT current_database()"));
        await Assert.ThrowsAnyAsync<Exception>(
            () => new TestDatabase(connection["url"].Replace("%40", "a")).QueryAsync("SELECT 1"));
    }

    [Fact]
    public void Any_login_comes_back_from_its_url()
    {
        var text = Gen.String[Gen.Char["ab1@/:#%?&=+ []é'\""], 1, 12];
        Seeded.Each(Gen.Select(text, text, text, Gen.OneOf<string>("db.example", "192.0.2.1", "2001:db8::1")), 2000, login =>
        {
            var (user, password, database, host) = login;
            var details = new Endpoint(host, 5433, database, user).Details(password);

            var (endpoint, read) = ConnectionUrl.Parse(details["url"])!.Value;

            Assert.Equal(details, endpoint.Details(read));
        });
    }

    [Fact]
    public void No_piece_of_a_badly_escaped_password_is_taken_for_anything_else() =>
        Seeded.Each(Gen.String[Gen.Char["S@/:#%?&= "], 1, 10], 5000, password =>
        {
            var endpoint = ConnectionUrl.Parse($"postgres://user:{password}@db.example/shop")?.Endpoint;

            Assert.True(endpoint is null or { Host: "db.example", Database: "shop", Username: "user", SslMode: null });
        });
}
