using static Crossplane.Fn.Cli.Tests.Samples;

namespace Crossplane.Fn.Cli.Tests.Validation;

/// <summary>An error points at the line that a person must edit. In the tables, that line ends with <c>#!</c>.</summary>
public sealed class SettingsFaultTests : IDisposable
{
    private const string Backups = "backups: {destinationPath: 's3://b', credentialsSecret: s3}";
    private const string Regions = "regions: {fsn: {providerConfig: a}, hel: {providerConfig: b}}";
    private const string Standby = "placement: {mode: active-hotstandby, regions: [fsn, hel]}";
    private const string Patch = "tiers:\n own:\n  clusterPatch:\n   ";
    private const string Parameters = Patch + "postgresql:\n    parameters:\n     ";
    private const string InTier = "tiers.own.clusterPatch.postgresql.parameters";
    private const string InClaim = "postgresql.parameters.";
    private const string Own = "tier: own\npostgresql:\n parameters:\n  ";

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("defaultVersion: 13 #!", "tier: small", "defaultVersion")]
    [InlineData("image: 'pg:latest' #!", "tier: small", "image")]
    [InlineData("images:\n '17': 'pg:16' #!", "tier: small", "images.17")]
    [InlineData("tiers:\n own:\n  storage: 10GB #!", "tier: own", "tiers.own.storage")]
    [InlineData("tiers:\n own:\n  memory: 1Mi #!", Own + "shared_buffers: 64MB", "tiers.own.memory")]
    [InlineData("tiers:\n own:\n  backupSchedule: often #!", "tier: own", "tiers.own.backupSchedule")]
    [InlineData("tiers:\n Own: {} #!", "tier: own", "tiers.Own")]
    [InlineData("tiers: {own: {}}\nshared:\n connectionLimit: 9999999999 #!", "tier: own", "shared.connectionLimit")]
    [InlineData(Parameters + "work_men: 8MB #!", "tier: own", InTier + ".work_men")]
    [InlineData(Parameters + "max_wal_size: 8GB\n     jit: maybe #!", Own + "min_wal_size: 2GB", InTier + ".jit")]
    [InlineData(Parameters + "jit: off\n     Shared_Buffers: 2GB #!", "tier: own", InTier + ".Shared_Buffers")]
    [InlineData(
        Patch + "inheritedMetadata:\n    labels:\n     a.example/b: true #!",
        "tier: own",
        "tiers.own.clusterPatch.inheritedMetadata.labels.a.example/b")]
    [InlineData(Patch + "replica: #!", "tier: own", "tiers.own.clusterPatch.replica")]
    [InlineData("regions:\n hel: {providerConfig: a}\n fsn: #!", "region: fsn", "regions.fsn.providerConfig")]
    [InlineData("distributions:\n gis: #!", "distribution: gis", "distributions.gis.image")]
    [InlineData("regions:\n FSN: {providerConfig: a} #!", "region: fsn", "regions.FSN")]
    [InlineData("regions:\n fsn:\n  providerConfig: '' #!", "region: fsn", "regions.fsn.providerConfig")]
    [InlineData("regions:\n fsn:\n  providerConfig: a\n  clusterDomain: A_B #!", "region: fsn", "regions.fsn.clusterDomain")]
    [InlineData(
        Backups + "\nregions:\n fsn: {providerConfig: a}\n hel:\n  providerConfig: a #!", Standby, "regions.hel.providerConfig")]
    [InlineData("distributions:\n PostGIS: {image: 'a:{major}'} #!", "distribution: postgis", "distributions.PostGIS")]
    [InlineData(
        "distributions:\n gis:\n  image: 'a:{major}'\n  extensions:\n  - h3\n  - PostGIS #!",
        "distribution: gis\nextensions: [postgis]",
        "distributions.gis.extensions[1]")]
    [InlineData(
        "distributions:\n gis:\n  image: 'a:{major}'\n  preload:\n  - a\n  - b.so #!",
        "distribution: gis",
        "distributions.gis.preload[1]")]
    [InlineData(
        "shared:\n extensions:\n - citext\n - pgvector #!", "backend: shared\nextensions: [vector]", "shared.extensions[1]")]
    [InlineData("shared:\n locale: english #!", "backend: shared", "shared.locale")]
    [InlineData("backups:\n credentialsSecret: s3\n destinationPath: b #!", Standby, "backups.destinationPath")]
    public async Task A_fault_in_the_settings_is_reported_there_once(string postgres, string spec, string field)
    {
        var claims = folder.Write("claims.yaml", Together(Database(spec, "a"), Database(spec, "b")));
        foreach (var (text, path) in new[] { (AsDocument(postgres), ""), (AsInput(postgres), "spec.pipeline[0].input.") })
        {
            var result = await Tool.RunAsync("validate", claims, folder.Write("settings.yaml", text));

            AssertOnlyError(result.Output, "settings.yaml", text, $"{path}postgres.{field}");
        }
    }

    [Fact]
    public async Task A_fault_in_a_tier_is_reported_once_whatever_versions_the_claims_have()
    {
        var text = Together(
            AsDocument(Parameters + "work_men: 8MB #!"),
            Database("tier: own\nversion: 15", "a"),
            Database("tier: own\nversion: 18", "b"));

        var result = await Tool.RunAsync("validate", folder.Write("all.yaml", text));

        AssertOnlyError(result.Output, "all.yaml", text, $"postgres.{InTier}.work_men");
    }

    [Theory]
    [InlineData("tiers: {own: {}}", "tier: other #!", "tier", "tiers")]
    [InlineData(Regions, "region: nbg #!", "region", "regions")]
    [InlineData(Regions, "distribution: gis #!", "distribution", "distributions")]
    [InlineData(
        "distributions: {gis: {image: 'a:{major}', extensions: [h3]}}",
        "distribution: gis\nextensions: [postgis] #!",
        "extensions[0]",
        "distributions.gis.extensions")]
    [InlineData("shared: {extensions: [citext]}", "backend: shared\nextensions: [vector] #!", "extensions", "shared.extensions")]
    [InlineData(
        "defaultVersion: 16", "postgresql: {parameters: {transaction_timeout: 1s}} #!",
        InClaim + "transaction_timeout",
        "defaultVersion")]
    [InlineData(
        "tiers: {own: {memory: 256Mi}}", Own + "shared_buffers: 512MB #!",
        InClaim + "shared_buffers",
        "tiers.own.memory")]
    [InlineData("tiers: {own: {memory: 256Mi}}", Own + "wal_buffers: 512MB #!", InClaim + "wal_buffers", "tiers.own.memory")]
    [InlineData(
        "tiers: {own: {instances: 5}}", Own + "max_wal_senders: 3 #!",
        InClaim + "max_wal_senders",
        "tiers.own.instances")]
    [InlineData(
        "tiers: {own: {instances: 2}}", Own + "wal_log_hints: false #!",
        InClaim + "wal_log_hints",
        "tiers.own.instances")]
    [InlineData(
        Parameters + "min_wal_size: 512MB", Own + "max_wal_size: 256MB #!",
        InClaim + "max_wal_size",
        InTier + ".min_wal_size")]
    [InlineData(
        Parameters + "max_wal_size: 2GB", Own + "min_wal_size: 4GB #!",
        InClaim + "min_wal_size",
        InTier + ".max_wal_size")]
    [InlineData(Parameters + "transaction_timeout: 1h", "tier: own\nversion: 16 #!", "version", InTier + ".transaction_timeout")]
    [InlineData(
        Backups + "\n" + Regions + "\ntiers: {small: {backupSchedule: none}}",
        Standby + " #!",
        "placement.mode",
        "tiers.small.backupSchedule")]
    [InlineData(
        Backups + "\ntiers: {small: {backupSchedule: none}}",
        "backups: {request: now} #!",
        "backups.request",
        "tiers.small.backupSchedule")]
    public async Task A_conflict_is_reported_at_the_claim_and_names_the_setting(
        string postgres, string spec, string field, string setting)
    {
        var claim = Database(spec);

        var result = await Tool.RunAsync(
            "validate", folder.Write("claim.yaml", claim), folder.Write("settings.yaml", AsDocument(postgres)));

        AssertOnlyError(result.Output, "claim.yaml", claim, $"spec.{field}");
        Assert.Contains($"postgres.{setting} in the platform's Settings", result.Output);
    }

    [Theory]
    [InlineData("regions: {FSN: {providerConfig: a}, hel: {providerConfig: a}}", "region: hel")]
    [InlineData("distributions: {PostGIS: {image: 'a:{major}', extensions: [PostGIS]}}", "tier: small")]
    [InlineData("shared: {extensions: [pgvector, citext]}", "backend: shared\nextensions: [citext]")]
    [InlineData("tiers:\n own:", "tier: own")]
    [InlineData(Parameters + "io_workers: 4", "tier: own\nversion: 18")]
    public async Task A_setting_that_stops_no_claim_is_accepted(string postgres, string spec) => Assert.Equal(
        new ProcessResult(0, "", "1 claim: 0 errors, 0 warnings.\n"),
        await Tool.PipeAsync(Together(AsDocument(postgres), Database(spec)), "validate", "-"));

    [Theory]
    [InlineData("providerConfig: a", "providerConfig: b #!", "tier: small", "providerConfig")]
    [InlineData(Regions, "regions:\n fsn:\n  providerConfig: c #!", "region: fsn", "regions.fsn.providerConfig")]
    [InlineData(
        Patch + "walStorage: {size: 20Gi}",
        Patch + "walStorage: {size: 30GB} #!",
        "tier: own",
        "tiers.own.clusterPatch.walStorage.size")]
    public async Task An_edit_of_the_settings_that_a_live_database_cannot_follow_is_reported_there(
        string before, string after, string spec, string field)
    {
        var claims = Together(Database(spec, "a"), Database(spec, "b"));
        var text = Together(AsDocument(after), claims);

        var result = await Tool.RunAsync(
            "diff", folder.Write("old.yaml", Together(AsDocument(before), claims)), folder.Write("new.yaml", text));

        AssertOnlyError(result.Error, "new.yaml", text, $"postgres.{field}");
    }

    [Fact]
    public async Task Settings_for_a_kind_that_needs_resources_are_reported_at_the_step()
    {
        var text = Together(AsInput("defaultVersion: 17"), Database())
            .Replace("compose.openova.io/v1alpha1, kind: XPostgresDatabase", "a.example/v1, kind: Queue")
            .Replace("compose.openova.io/v1alpha1\nkind: PostgresDatabase", "a.example/v1\nkind: Queue")
            .Replace("kind: Settings", "kind: Settings #!");

        var result = await Tool.RunAsync("validate", folder.Write("all.yaml", text));

        AssertOnlyError(result.Output, "all.yaml", text, "spec.pipeline[0].input.kind");
    }

    private static string AsDocument(string postgres) => Settings($"\n{postgres}".Replace("\n", "\n  "));

    private static string AsInput(string postgres) => Composition(
        "databases",
        "pipeline:\n  - step: compose\n    functionRef: {name: function-compose}\n    input:"
            + $"\n{AsDocument(postgres)}".Replace("\n", "\n      "));

    private void AssertOnlyError(string output, string file, string text, string field)
    {
        var line = Array.FindIndex(text.Split('\n'), written => written.EndsWith("#!", StringComparison.Ordinal)) + 1;
        var error = Assert.Single(output.TrimEnd().Split('\n'));
        Assert.StartsWith($"{folder.PathOf(file)}:{line}:", error);
        Assert.Contains($": error: {field}: ", error);
    }
}
