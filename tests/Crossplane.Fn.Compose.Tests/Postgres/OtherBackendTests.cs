using Crossplane.Fn.Compose.Core;

namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class OtherBackendTests
{
    private const string Shared = "{backend: shared}";

    [Theory]
    [InlineData("shared", "tier: large", "spec.tier")]
    [InlineData("shared", "version: 17", "spec.version")]
    [InlineData("shared", "storage: {size: 5Gi}", "spec.storage")]
    [InlineData("shared", "backups: {schedule: daily}", "spec.backups")]
    [InlineData("shared", "postgresql: {parameters: {jit: off}}", "spec.postgresql")]
    [InlineData("shared", "extensions: [dblink]", "spec.extensions")]
    [InlineData("cozystack", "pooler: {enabled: true}", "spec.pooler")]
    [InlineData("cozystack", "restore: {archive: a}", "spec.restore")]
    [InlineData("cozystack", "monitoring: {enabled: true}", "spec.monitoring")]
    [InlineData("cozystack", "placement: {mode: active-hotstandby}", "spec.placement")]
    [InlineData("cozystack", "postgresql: {parameters: {wal_level: logical}}", "spec.postgresql.parameters.wal_level")]
    [InlineData("external", "external: {secretName: s}, deletionPolicy: Delete", "spec.deletionPolicy")]
    [InlineData("external", "external: {secretName: s}, region: fsn", "spec.region")]
    [InlineData("external", "external: {secretName: s}, database: shop", "spec.database")]
    [InlineData("external", "external: {secretName: s, port: 1}", "spec.external.port")]
    [InlineData("external", "external: {secretName: s, claimRef: {name: a}}", "spec.external")]
    [InlineData("external", "external: {claimRef: {name: blog}}", "spec.external.claimRef.name")]
    public void An_option_that_a_backend_cannot_honour_is_refused_by_name(string backend, string options, string field) =>
        new World($"{{backend: {backend}, {options}}}", World.Platform).Ask().AssertFatal(field, field);

    [Fact]
    public void A_shared_database_belongs_to_its_role_and_is_closed_to_public()
    {
        var answer = new World("{backend: shared, database: my-wiki}").Settle();

        var name = answer.Connection["dbname"];
        Assert.Matches("^my_wiki_[0-9a-f]{32}$", name);
        answer["shared-database"].At("spec/forProvider").Is($"{{owner: {name}}}");
        answer["shared-grant-all"].At("spec/forProvider")
            .Is($"{{role: {name}, database: {name}, privileges: [ALL], revokePublicOnDb: true}}");
        Assert.Equal(
            $"postgresql://{name}:generated0password@pg.shared.example:6432/{name}?sslmode=require",
            answer.Connection["url"]);
    }

    [Fact]
    public void No_edit_changes_a_grant_since_provider_sql_would_revoke_nothing()
    {
        var world = new World(Shared).Settled();

        var grant = world.Ask()["shared-grant-all"].ToJsonString();
        var edited = world.Edit("{backend: shared, database: other, extensions: [citext], deletionPolicy: Delete}");

        edited.AssertHeldBack("spec.database", "cannot be renamed");
        Assert.Equal(grant, edited["shared-grant-all"].ToJsonString());
    }

    [Fact]
    public void Claims_that_share_a_server_never_share_a_name()
    {
        World[] worlds =
        [
            new(Shared) { Namespace = "a", Name = "db" },
            new(Shared) { Namespace = "b", Name = "db" },
            new(Shared) { Namespace = "a-b", Name = "c" },
            new(Shared) { Namespace = "a", Name = "b-c" },
            new(Shared) { Namespace = "a", Name = "db", Kind = Api.PostgresqlInstance },
            new(Shared, "{shared: {clusterName: second}}") { Namespace = "a", Name = "db" },
        ];

        Assert.Distinct(worlds.Select(world => world.Settle().Connection["username"]));
    }

    [Fact]
    public void A_ready_role_without_a_password_gives_no_url()
    {
        var world = new World(Shared);
        world.Step();

        world.Providers.ForgetDetails();

        world.Ask().AssertUnready("Waiting", "has not published the role's password");
        Assert.Empty(world.Ask().Connection);
    }

    [Fact]
    public void A_role_leaves_provider_sql_nothing_to_fill_in_and_a_lost_password_is_set_anew()
    {
        var world = new World(Shared).Settled();
        Assert.Equal(7, world.Ask()["shared-role"].At("spec/forProvider/privileges")!.AsObject().Count);

        world.Providers.ForgetDetails();
        world.Composed["shared-role"]["status"]!["atProvider"]!["lastPasswordChange"] = "2026-06-01T11:00:00Z";

        world.Ask()["shared-role"].At("spec/forProvider/passwordRotationTrigger").Is("'2026-06-01T11:00:01Z'");
    }

    [Fact]
    public void An_administrator_who_is_no_superuser_joins_the_role_and_the_claim_says_when_that_is_needed()
    {
        var world = new World(Shared).Settled();
        var role = world.Ask().Connection["username"];
        world.SetConditions("shared-database", "[{type: Synced, status: 'False', message: must be member of role a}]");
        world.Ask().AssertUnready("ProviderError", "postgres.shared.administrator");

        world.Settings = "{shared: {administrator: admin}}";

        world.Ask()["shared-grant-membership"].At("spec/forProvider").Is($"{{role: admin, memberOf: {role}}}");
    }

    [Fact]
    public void A_shared_database_is_asked_for_a_locale_only_until_it_exists()
    {
        var world = new World(Shared);

        world.Ask()["shared-database"].At("spec/forProvider/lcCType").Is("C.UTF-8");
        world.Settle()["shared-database"].At("spec/forProvider/lcCType").Is("null");
    }

    [Fact]
    public void Cozystack_says_that_it_needs_a_tenant_and_resets_a_parameter_by_its_default()
    {
        var world = new World("{backend: cozystack, postgresql: {parameters: {max_connections: 300}}}");
        Assert.Contains("namespace of one of its tenants", world.Ask().Condition("Accepted").Message);

        world.Settled().Edit("{backend: cozystack}").SpecOf("cozystack").At("postgresql/parameters/max_connections").Is("'100'");
    }

    [Fact]
    public void Cozystack_gets_a_user_without_a_password_and_is_read_by_its_names()
    {
        var answer = new World("{backend: cozystack, tier: large, database: crm, version: 16, extensions: [citext, uuid-ossp]}")
            .Settle();

        var name = answer.Manifest("cozystack").At("metadata/name");
        answer.SpecOf("cozystack")["version"].Is("v16");
        answer.SpecOf("cozystack")["users"].Is("{crm_user: {replication: false}}");
        answer.SpecOf("cozystack")["databases"].Is("{crm: {roles: {admin: [crm_user]}, extensions: [citext, '\"uuid-ossp\"']}}");
        answer["credentials"].At("spec/connectionDetails/0/name").Is($"postgres-{name}-credentials");
        Assert.Equal($"postgres-{name}-rw.team-a.svc.cozy.local", answer.Connection["host"]);
    }

    [Fact]
    public void Cozystack_keeps_the_database_key_whose_change_would_drop_it()
    {
        var answer = new World("{backend: cozystack, database: crm}").Settled().Edit("{backend: cozystack, database: other}");

        answer.AssertHeldBack("spec.database", "stays crm");
        Assert.Equal(["crm"], answer.SpecOf("cozystack")["databases"]!.AsObject().Select(database => database.Key));
    }

    [Fact]
    public void A_retained_cozystack_server_is_not_overwritten_by_looking_at_it()
    {
        var world = new World("{backend: cozystack, version: 15, database: shop}").Settled();
        var before = world.Providers.Things.Values.Single().ToJsonString();

        world.DeleteClaim();
        world.Spec = "{backend: cozystack}";

        Assert.Equal("shop", world.Settle().Connection["dbname"]);
        Assert.Equal(before, world.Providers.Things.Values.Single().ToJsonString());
    }

    [Fact]
    public void A_cozystack_release_without_running_pods_is_not_ready()
    {
        var world = new World("{backend: cozystack}").Settled();

        world.Seen("cozystack")["status"] = Yaml.Parse("conditions: [{type: Ready, status: 'True'}]");

        world.Ask().AssertUnready("Waiting", "WorkloadsReady");
    }
}
