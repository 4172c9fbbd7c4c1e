namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class ExternalTests
{
    private const string OfSibling = "{backend: external, external: {claimRef: {name: orders}}}";

    [Fact]
    public void A_url_from_a_secret_gives_every_key()
    {
        var world = new World("{backend: external, external: {secretName: login, urlKey: db.uri}}");
        world.Providers.Secrets["login"] = new()
        {
            ["db.uri"] = "postgres://ann:a%2Fb@[2001:db8::1]/shop?connect_timeout=5&sslmode=verify-full\n",
        };

        var connection = world.Settle().Connection;

        Assert.Equal("postgresql://ann:a%2Fb@[2001:db8::1]:5432/shop?sslmode=verify-full&connect_timeout=5", connection["url"]);
        Assert.Equal(("a/b", "2001:db8::1"), (connection["password"], connection["host"]));
    }

    [Fact]
    public void A_broken_url_is_described_and_never_quoted()
    {
        var world = new World("{backend: external, external: {secretName: login}}");
        world.Providers.Secrets["login"] = new() { ["url"] = "postgres://ann:hun/ter2@db.example/shop" };

        var answer = world.Settle();

        answer.AssertUnready("NeedsAttention", "percent-encoded password");
        Assert.DoesNotContain("ter2", answer.StatusWithConditions.ToJsonString());
    }

    [Fact]
    public void The_password_of_one_secret_never_goes_to_the_host_that_comes_with_the_next()
    {
        var world = new World("{backend: external, database: shop, external: {secretName: login, host: one.example}}");
        world.Providers.Secrets["login"] = new() { ["username"] = "ann", ["password"] = "pw" };
        Assert.Equal("postgresql://ann:pw@one.example:5432/shop?sslmode=require", world.Settle().Connection["url"]);

        var moved = world.Edit("{backend: external, database: shop, external: {secretName: next, host: two.example}}");

        Assert.Equal("postgresql://ann:pw@one.example:5432/shop?sslmode=require", moved.Connection["url"]);
        Assert.False(moved.IsReady);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_siblings_database_is_used_and_an_impostor_with_its_labels_is_not(bool isNamespaced)
    {
        var providers = new Providers();
        var orders = new World { Name = "orders", IsNamespaced = isNamespaced, Providers = providers }.Settled();
        var impostor = new World { Name = "orders", Namespace = "a-team", IsNamespaced = isNamespaced }.Settled().Composite!;
        impostor = new Resource(
            impostor.Body.With("metadata", impostor.Metadata.With("labels", orders.Composite!.Metadata["labels"])));
        var world = new World(OfSibling) { IsNamespaced = isNamespaced, Providers = providers };

        world.Required["sibling"] = [impostor];
        world.Settle().AssertUnready("Waiting", "There is no PostgresDatabase orders");
        Assert.Empty(world.Ask().Keys);

        world.Required["sibling"] = [impostor, orders.Composite];
        Assert.Equal(orders.Ask().Connection, world.Settle().Connection);
    }

    [Fact]
    public void A_sibling_that_is_not_fetched_or_not_found_drops_nothing()
    {
        var providers = new Providers();
        var world = new World(OfSibling) { IsNamespaced = true, Providers = providers };
        world.Required["sibling"] =
            [new World { Name = "orders", IsNamespaced = true, Providers = providers }.Settled().Composite!];
        var keys = world.Settle().Keys;

        world.Required["sibling"] = [];
        Assert.Equal(keys, world.Ask().Keys);

        world.Required.Clear();
        Assert.Equal(keys, world.Ask().Keys);
        Assert.False(world.Ask().Response.IsFatal);
    }
}
