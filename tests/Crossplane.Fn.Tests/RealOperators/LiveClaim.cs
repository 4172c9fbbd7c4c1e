using System.Text.Json.Nodes;

namespace Crossplane.Fn.Tests.RealOperators;

/// <summary>A claim on a real cluster, seen as its owner sees it: by its status, its Secret and its rows.</summary>
public sealed class LiveClaim(Tenant tenant, string name)
{
    private JsonNode status = new JsonObject();

    /// <summary>Every message that DatabaseReady has had under the reason NeedsAttention, while this was watching.</summary>
    public HashSet<string> Alarms { get; } = [];

    public string ClusterPath => $"{tenant.Cnpg}/clusters/{this["cluster"]}";

    private bool IsReady => Condition("Ready", "status") == "True" && Condition("DatabaseReady", "status") == "True";

    private string Path => $"{tenant.Claims}/{name}";

    /// <summary>A field of the status, as it was when last waited for.</summary>
    public string this[string field] => $"{status[field]}";

    public static Task<ProcessResult> PsqlAsync(string url, string sql) => ChildProcess.RunAsync(
        InstalledTool.Find("psql", []),
        ["-XAtq", "--set=ON_ERROR_STOP=1", url],
        new Dictionary<string, string?> { ["PGCONNECT_TIMEOUT"] = "20", ["PGCLIENTENCODING"] = "UTF8" },
        sql);

    public Task EditAsync(string spec) => tenant.Api.PatchAsync(Path, $"spec: {spec}");

    public string Condition(string type, string field) =>
        $"{status["conditions"]?.AsArray().FirstOrDefault(condition => $"{condition!["type"]}" == type)?[field]}";

    public Task UntilAsync(Func<bool> condition, string what) => Tenant.UntilAsync(
        async () =>
        {
            await LookAsync();
            return condition();
        },
        () => $"{tenant.Namespace}/{name} {what}; its status is {status.ToJsonString()}");

    public Task UntilSaysAsync(string type, string words) =>
        UntilAsync(() => $"{Condition(type, "reason")} {Condition(type, "message")}".Contains(words), $"says {words}");

    /// <summary>Waits for Ready and its Secret. The first write after that must succeed: there is no second try.</summary>
    public async Task UntilReadyAsync(Func<bool>? also = null)
    {
        await Tenant.UntilAsync(
            async () =>
            {
                var host = await SecretAsync("host");
                await LookAsync();
                return IsReady && host == this["host"] && also?.Invoke() != false;
            },
            () => $"{tenant.Namespace}/{name} is ready; its status is {status.ToJsonString()}");
        await SqlAsync("CREATE TABLE written (); DROP TABLE written");
    }

    /// <summary>Applies an edit that restarts the server, and waits until that is over.</summary>
    public Task RestartAsync(string spec) => RestartAsync(() => EditAsync(spec));

    public async Task RestartAsync(Func<Task> cause)
    {
        const string Started = "SELECT pg_postmaster_start_time()";
        var url = (await SecretAsync("url"))!;
        var before = await PsqlAsync(url, Started);
        await cause();
        await Tenant.UntilAsync(
            async () =>
            {
                await LookAsync();
                return await PsqlAsync(url, Started) is { ExitCode: 0 } now && now != before;
            },
            () => $"{tenant.Namespace}/{name} has restarted; its status is {status.ToJsonString()}");

        // Crossplane 1.x looks at a claim that is Ready only once a minute.
        await Tenant.UntilAsync(
            async () => $"{(await tenant.Api.GetAsync(ClusterPath))["status"]!["phase"]}" == "Cluster in healthy state",
            () => $"{ClusterPath} is healthy");
        await UntilReadyAsync();
    }

    public Task<string?> SecretAsync(string key) => tenant.ReadSecretAsync(name, key);

    public async Task<string> SqlAsync(string sql, string key = "url")
    {
        var result = await PsqlAsync((await SecretAsync(key))!, sql);
        Assert.True(result.ExitCode == 0, $"{sql} failed on {tenant.Namespace}/{name}: {result.Error}");
        return result.Output.TrimEnd();
    }

    public Task AddRowsAsync(int count) =>
        SqlAsync($"CREATE TABLE IF NOT EXISTS orders (n int); INSERT INTO orders SELECT generate_series(1, {count})");

    public async Task<int> CountRowsAsync(string key = "url") =>
        int.Parse(await SqlAsync("SELECT count(*) FROM orders", key), provider: null);

    /// <summary>Waits until all that has been committed is in the archive. The claim needs a short archive_timeout.</summary>
    public async Task UntilArchivedAsync()
    {
        var segment = await SqlAsync("SELECT pg_walfile_name(pg_current_wal_lsn())");
        var isArchived =
            $"SELECT last_archived_wal ~ '^[0-9A-F]{{24}}' AND last_archived_wal >= '{segment}' FROM pg_stat_archiver";
        await Tenant.UntilAsync(async () => await SqlAsync(isArchived) == "t", () => $"{segment} is archived");
    }

    public async Task<string> PrimaryAsync() => $"{(await tenant.Api.GetAsync(ClusterPath))["status"]!["currentPrimary"]}";

    /// <summary>Deletes the claim, and waits until nothing that was composed for it is left.</summary>
    public async Task DeleteAsync()
    {
        await tenant.Api.DeleteAsync(Path);
        string[] scope = tenant.Platform.IsNamespaced
            ? ["-n", tenant.Namespace, "-l", $"crossplane.io/composite={name}"]
            : ["-l", $"crossplane.io/claim-namespace={tenant.Namespace},crossplane.io/claim-name={name}"];
        var left = "";
        await Tenant.UntilAsync(
            async () =>
            {
                await Task.Delay(2000);
                left = await tenant.Platform.Plane.KubectlAsync(["get", "managed", "-o", "name", .. scope]);
                return left == "" && await tenant.Api.FindAsync(Path) is null && await SecretAsync("url") is null;
            },
            () => $"{name} is gone, with {left}");
    }

    private async Task LookAsync()
    {
        status = (await tenant.Api.GetAsync(Path))["status"] ?? new JsonObject();
        if (Condition("DatabaseReady", "reason") == "NeedsAttention")
        {
            Alarms.Add(Condition("DatabaseReady", "message"));
        }
    }
}
