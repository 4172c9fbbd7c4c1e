using System.Collections.Concurrent;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Testing.Kubernetes;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging.Abstractions;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class ObjectCacheTests : ApiTest
{
    private readonly ConcurrentQueue<string> deleted = new();

    [Fact]
    public async Task Lists_every_page_and_then_follows_changes()
    {
        await Parallel.ForAsync(0, 205, async (number, _) => await CreateAsync($"listed-{number}"));
        var cache = Start();
        await cache.Listed.WaitAsync(Eventually.Patience);
        Assert.Equal(205, cache.All.Count(item => item.Metadata.Namespace == Cluster.Namespace));
        Assert.True(Proxy.Requests.Count(request => !request.IsWatch) >= 2);

        var path = await CreateAsync("later");
        await Cluster.Admin.PatchAsync(path, "data: {colour: red}");
        await Eventually.True(() => cache.Find(Key("later"))?.Data?["colour"] == "red", "the change is seen");
        await Cluster.Admin.DeleteAsync(path);
        await Eventually.True(() => deleted.Contains("later"), "the deletion is seen");
        Assert.Null(cache.Find(Key("later")));
    }

    [Theory]
    [InlineData("410", 2)]
    [InlineData("410 in an event", 2)]
    [InlineData("clean close", 1)]
    [InlineData("cut in mid-event", 1)]
    [InlineData("silence", 1)]
    public async Task A_watch_that_dies_is_replaced_and_misses_no_deletion(string death, int lists)
    {
        var path = await CreateAsync("doomed");
        var deletion = new TaskCompletionSource();
        var watches = 0;
        Proxy.Intercept = request => request.IsWatch && Interlocked.Increment(ref watches) == 1 ? DieAsync : null;
        Start();
        await deletion.Task.WaitAsync(Eventually.Patience);

        await PassTimeUntil(() => deleted.Contains("doomed"), "the deletion is seen", death == "silence" ? 10 : 0.2);
        Assert.Equal(lists, Proxy.Requests.Count(request => request.StartsList));

        async Task DieAsync(HttpContext http)
        {
            await Cluster.Admin.DeleteAsync(path);
            deletion.SetResult();
            var expired = RefusalException.Expired();
            await (death switch
            {
                "410" => ApiProxy.Refuse(expired)(http),
                "410 in an event" => http.Response.WriteAsync($$"""{"type":"ERROR","object":{{expired.ToStatus()}}}"""),
                "cut in mid-event" => http.Response.WriteAsync("""{"type":"ADDED","object":{"meta"""),
                _ => http.Response.Body.FlushAsync(),
            });
            await Task.Delay(death == "silence" ? Timeout.Infinite : 0, http.RequestAborted);
        }
    }

    [Fact]
    public async Task A_bookmark_is_where_the_next_watch_resumes()
    {
        const string Bookmark = """{"type":"BOOKMARK","object":{"metadata":{"resourceVersion":"987654"}}}""";
        Proxy.Intercept = request => request.IsWatch ? http => http.Response.WriteAsync(Bookmark) : null;
        Start();
        await PassTimeUntil(() => Proxy.Requests.Count(request => request.IsWatch) >= 2, "it watches again");
        Assert.Contains("resourceVersion=987654&", Proxy.Requests.Last(request => request.IsWatch).Query);
    }

    [Fact]
    public async Task A_refused_list_is_retried_with_backoff()
    {
        var asked = new ConcurrentQueue<DateTimeOffset>();
        Proxy.Intercept = _ =>
        {
            asked.Enqueue(Time.GetUtcNow());
            return asked.Count > 3 ? null : ApiProxy.Refuse(RefusalException.Forbidden("list"));
        };
        var cache = Start();
        await PassTimeUntil(() => cache.Listed.IsCompleted, "the list is in");
        Assert.True(asked.ElementAt(3) - asked.First() >= TimeSpan.FromSeconds(1 + 2 + 4));
    }

    [Fact]
    public async Task Our_own_write_is_seen_before_the_watch_brings_it_and_a_stale_copy_is_refused()
    {
        await CreateAsync("mine");
        Proxy.Intercept = request => request.IsWatch ? http => Task.Delay(Timeout.Infinite, http.RequestAborted) : null;
        var cache = Start();
        await cache.Listed.WaitAsync(Eventually.Patience);
        var stale = cache.Find(Key("mine"))!;
        var painted = stale with { Data = new() { ["colour"] = "red" } };

        await cache.UpdateAsync(stale, painted, Stop.Token);

        Assert.Equal("red", cache.Find(Key("mine"))!.Data!["colour"]);
        Assert.True((await Assert.ThrowsAsync<ApiException>(() => cache.UpdateAsync(stale, painted, Stop.Token))).LostRace);
        Assert.True((await Assert.ThrowsAsync<ApiException>(() => cache.ConfirmCurrentAsync(stale, Stop.Token))).LostRace);
    }

    private ObjectKey Key(string name) => new(Cluster.Namespace, name);

    private Task<string> CreateAsync(string name) => Cluster.Admin.CreateAsync($$"""
        apiVersion: v1
        kind: ConfigMap
        metadata: {namespace: {{Cluster.Namespace}}, name: {{name}}}
        """);

    private ObjectCache<ConfigMap> Start()
    {
        var cache = new ObjectCache<ConfigMap>(Api, ConfigMap.Kind, Time, NullLogger.Instance);
        cache.Changed += (before, after) => deleted.Enqueue(after is null ? before!.Metadata.Name : "");
        _ = cache.RunAsync(TimeSpan.FromDays(1), Stop.Token);
        return cache;
    }
}
