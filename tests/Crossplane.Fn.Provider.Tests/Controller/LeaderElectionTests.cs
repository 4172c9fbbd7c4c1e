using System.Collections.Concurrent;
using Crossplane.Fn.Kubernetes;
using Crossplane.Fn.Testing.Kubernetes;
using Microsoft.Extensions.Logging.Abstractions;

namespace Crossplane.Fn.Provider.Tests.Controller;

public sealed class LeaderElectionTests : ApiTest
{
    private readonly ConcurrentDictionary<string, DateTimeOffset> working = new();

    private string LeasePath => $"/apis/coordination.k8s.io/v1/namespaces/{Cluster.Namespace}/leases/leader";

    [Fact]
    public async Task A_standby_waits_while_the_leader_renews_and_takes_over_when_it_resigns()
    {
        using var stopFirst = new CancellationTokenSource();
        var first = RunAsync("first", stopFirst.Token);
        await Eventually.True(() => working.ContainsKey("first"), "the first leads");
        _ = RunAsync("second", Stop.Token);

        // Time moves only as renewals arrive, so a slow machine cannot cost the leader its Lease.
        var end = Time.GetUtcNow().AddSeconds(100);
        while (Time.GetUtcNow() < end)
        {
            var renewals = Renewals();
            Time.Advance(TimeSpan.FromSeconds(10));
            await PassTimeUntil(() => Renewals() > renewals, "the leader renews", secondsPerStep: 0.1);
        }

        Assert.Equal(["first"], working.Keys);
        await stopFirst.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => first);
        Assert.NotEqual("first", (string?)(await Cluster.Admin.GetAsync(LeasePath))["spec"]!["holderIdentity"]);
        await PassTimeUntil(() => working.ContainsKey("second"), "the second leads", secondsPerStep: 0.2);
        Assert.Equal(1, (int)(await Cluster.Admin.GetAsync(LeasePath))["spec"]!["leaseTransitions"]!);

        int Renewals() => Proxy.Requests.Count(request => request.Method == "PATCH");
    }

    [Fact]
    public async Task A_dead_leader_is_replaced_after_its_term_whatever_its_clock_said()
    {
        await Cluster.Admin.CreateAsync($$"""
            apiVersion: coordination.k8s.io/v1
            kind: Lease
            metadata: {namespace: {{Cluster.Namespace}}, name: leader}
            spec: {holderIdentity: dead, leaseDurationSeconds: 30, renewTime: "2001-01-01T00:00:00.000000Z"}
            """);
        var start = Time.GetUtcNow();
        _ = RunAsync("heir", Stop.Token);
        await PassTimeUntil(() => working.ContainsKey("heir"), "the heir leads");
        Assert.True(working["heir"] - start >= TimeSpan.FromSeconds(30));
    }

    [Fact]
    public async Task A_leader_that_cannot_renew_stops_before_its_term_ends()
    {
        var leader = RunAsync("leader", Stop.Token);
        await Eventually.True(() => working.ContainsKey("leader"), "it leads");
        Proxy.Intercept = _ => ApiProxy.Refuse(new RefusalException(503, "ServiceUnavailable", "etcd is away"));

        Time.Advance(TimeSpan.FromSeconds(59));

        await Assert.ThrowsAsync<LeadershipLostException>(() => leader.WaitAsync(Eventually.Patience));
        Assert.Empty(working);
    }

    [Fact]
    public async Task A_leader_whose_lease_was_taken_stops_and_leaves_it_alone()
    {
        var leader = RunAsync("leader", Stop.Token);
        await Eventually.True(() => working.ContainsKey("leader"), "it leads");
        await Cluster.Admin.PatchAsync(LeasePath, "spec: {holderIdentity: usurper}");

        await PassTimeUntil(() => leader.IsCompleted, "it stops", secondsPerStep: 0.2);

        await Assert.ThrowsAsync<LeadershipLostException>(() => leader);
        Assert.Equal("usurper", (string?)(await Cluster.Admin.GetAsync(LeasePath))["spec"]!["holderIdentity"]);
    }

    private Task RunAsync(string identity, CancellationToken stopping)
    {
        var election = new LeaderElection(Api, new ObjectKey(Cluster.Namespace, "leader"), identity, Time, NullLogger.Instance);
        return election.RunAsync(WorkAsync, stopping);

        async Task WorkAsync(CancellationToken cancel)
        {
            working[identity] = Time.GetUtcNow();
            try
            {
                await Task.Delay(Timeout.Infinite, cancel);
            }
            finally
            {
                working.TryRemove(identity, out _);
            }
        }
    }
}
