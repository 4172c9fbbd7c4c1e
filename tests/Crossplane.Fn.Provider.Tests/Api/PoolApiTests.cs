using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Api;
using static Crossplane.Fn.Provider.Tests.Api.PoolApiClient;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Api;

public sealed class PoolApiTests
{
    [Fact]
    public async Task A_token_guards_everything_but_health()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(
            rig, ("PDM_API_TOKEN", "sesame"), ("PDM_ALLOW_ANONYMOUS", "true"), ("PDM_BIND_ADDRESS", "127.0.0.1"));
        Assert.Equal(200, (await api.SendAsync("GET", "/readyz")).Status);
        foreach (var token in new[] { null, "", "sesam", "sesame2" })
        {
            api.Http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
            ApiReply[] replies =
            [
                await api.CheckAsync("acme"), await api.ReserveAsync("acme"), await api.ReleaseAsync("acme"),
                await api.SendAsync("POST", $"{PoolPath}/commit", "{}"), await api.SendAsync("GET", $"{PoolPath}/list"),
            ];
            Assert.All(replies, reply => Assert.Equal((401, "unauthorized"), reply.Error));
        }

        api.Http.DefaultRequestHeaders.Authorization = new("bearer", "sesame");
        Assert.Equal(201, (await api.ReserveAsync("acme")).Status);
    }

    [Fact]
    public async Task Bad_input_gets_a_reason()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(rig);
        (string Route, string Body, int Status, string? Error)[] cases =
        [
            ("reserve", """{"subdomain": "acme", "createdBy": "a\u0000b"}""", 422, "invalid-field"),
            ("reserve", """{"subdomain": "acme", "createdBy": "\ud800"}""", 400, "invalid JSON body"),
            ("reserve", """{"subdomain": "a\u0000"}""", 422, "invalid-format"),
            ("reserve", """{"subdomain": 7}""", 400, "invalid JSON body"),
            ("reserve", "null", 400, "invalid JSON body"),
            ("reserve", "", 400, "invalid JSON body"),
            ("reserve", "{}", 422, "invalid-format"),
            ("reserve", $$"""{"x": {{new string('[', 5000)}}}""", 400, "invalid JSON body"),
            ("reserve", $$"""{"subdomain": "acme", "x": "{{new string('x', 20_000)}}"}""", 413, "body-too-large"),
            ("reserve", "\uFEFF" + """{"Subdomain": " ACME ", "createdBy": "'; DROP TABLE x; --", "unknown": [1]}""", 201, null),
            ("commit", """{"subdomain": "acme", "loadBalancerIP": "2001:db8::1"}""", 422, "invalid-lb-ip"),
            ("commit", """{"subdomain": "acme", "loadBalancerIP":"192.0.2.1","sovereignFQDN":"\u0000"}""", 422, "invalid-field"),
            ("commit", """{"subdomain": "acme", "loadBalancerIP":"192.0.2.1","reservationToken":"x"}""", 403, "token-mismatch"),
        ];
        foreach (var (route, body, status, error) in cases)
        {
            Assert.Equal((body, (status, error)), (body, (await api.SendAsync("POST", $"{PoolPath}/{route}", body)).Error));
        }

        Assert.Equal("reserved-state", (await api.SendAsync("GET", "/api/v1/pool/POOL.example/check?sub=Acme"))["reason"]);
        Assert.Equal("invalid-format", (await api.SendAsync("GET", $"{PoolPath}/check"))["reason"]);
    }

    [Fact]
    public async Task A_silent_DNS_host_delays_no_check_or_reserve_and_makes_a_commit_202()
    {
        await using var rig = await OnDynadotAsync();
        var outage = new TaskCompletionSource();
        rig.Dynadot.Faults = _ => new DynadotFault { Before = () => outage.Task };
        var api = await StartAsync(rig, ("PDM_DNS_TIMEOUT", "2m"));
        await Eventually.True(() => rig.Dynadot.Calls.Count == 1, "a call hangs");

        Assert.Equal("true", (await api.CheckAsync("acme"))["available"]);
        var reserved = await api.ReserveAsync("acme");
        Assert.Equal(202, (await api.CommitAsync(reserved)).Status);

        outage.SetResult();
        await Eventually.True(async () => (await rig.FindAsync("acme"))!.IsPublished, "DNS follows unaided");
        Assert.Equal(200, (await api.CommitAsync(reserved)).Status);
        Assert.Equal(200, (await api.CommitAsync(reserved, "192.0.2.20")).Status);
        rig.AssertZoneIs(SimulatedZone.InUse(Domain).With(SixRecords("acme", "192.0.2.20")));
    }

    [Fact]
    public async Task A_commit_that_the_zone_turns_down_leaves_the_reservation()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(rig, ("PDM_SWEEPER_INTERVAL", "1h"));
        var reserved = await api.ReserveAsync("acme");
        await rig.EditZoneAsync(zone => zone.With(new SimulatedRecord("api.acme", "cname", "elsewhere.example")));
        Assert.Equal((409, "dns-conflict"), (await api.CommitAsync(reserved)).Error);

        await rig.EditZoneAsync(_ => SimulatedZone.InUse(Domain).With(Filler(94)));
        Assert.Equal((409, "zone-full"), (await api.CommitAsync(reserved)).Error);
        Assert.Equal((409, "zone-full"), (await api.ReserveAsync("other")).Error);
        Assert.Equal("reserved-state", (await api.CheckAsync("acme"))["reason"]);

        rig.Dynadot.Edit(_ => SimulatedZone.InUse(Domain));
        await rig.SweepAsync();
        Assert.Equal(200, (await api.CommitAsync(reserved)).Status);
    }

    [Fact]
    public async Task A_record_that_arrives_between_the_read_and_the_write_is_kept_and_named_in_a_202()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(rig, ("PDM_SWEEPER_INTERVAL", "1h"));
        var reserved = await api.ReserveAsync("acme");
        var theirs = new SimulatedRecord("api.acme", "cname", "elsewhere.example");
        Task Arrive()
        {
            rig.Dynadot.Faults = _ => null;
            rig.Dynadot.Edit(zone => zone.With(theirs));
            return Task.CompletedTask;
        }

        rig.Dynadot.Faults = call => call.IsWrite ? new DynadotFault { Before = Arrive } : null;
        var committed = await api.CommitAsync(reserved);

        Assert.Equal(202, committed.Status);
        Assert.Contains("api.acme has a record of type CNAME", committed["detail"], StringComparison.Ordinal);
        Assert.Contains(theirs, rig.Dynadot.Zone().Subdomains);
    }

    [Fact]
    public async Task A_claims_name_is_not_released()
    {
        await using var rig = await OnDynadotAsync();
        await rig.AllocateAsync("acme");
        Assert.Equal((409, "held-by-claim"), (await (await StartAsync(rig)).ReleaseAsync("acme")).Error);
    }

    [Fact]
    public async Task Without_the_database_calls_are_503_until_it_is_back()
    {
        await using var postgres = await PostgresServer.StartAsync();
        await using var rig = await OnDynadotAsync(postgres, "rest");
        var api = await StartAsync(rig);
        await postgres.StopAsync();
        Assert.Equal(503, (await api.SendAsync("GET", "/healthz")).Status);
        Assert.Equal(200, (await api.SendAsync("GET", "/livez")).Status);
        Assert.Equal((503, "unavailable"), (await api.ReserveAsync("acme")).Error);
        Assert.Contains("only with its reservationToken", (await api.ReleaseAsync("acme"))["detail"], StringComparison.Ordinal);

        await postgres.ResumeAsync();
        await Eventually.True(async () => (await api.SendAsync("GET", "/readyz")).Status == 200, "the API is ready again");
    }

    [Fact]
    public async Task The_OpenAPI_document_has_only_real_routes_and_every_error_code_and_field()
    {
        await using var rig = await OnDynadotAsync();
        var api = await StartAsync(rig);
        var document = (await api.SendAsync("GET", "/openapi.json")).Body;
        foreach (var (path, operations) in document["paths"]!.AsObject())
        {
            var (method, operation) = Assert.Single(operations!.AsObject());
            var reply = await api.SendAsync(method.ToUpperInvariant(), path.Replace("{domain}", Domain));
            Assert.Contains($"{reply.Status}", operation!["responses"]!.AsObject());
        }

        var text = document["paths"]!.ToJsonString();
        Assert.All(
            Enum.GetValues<RefusalReason>(),
            reason => Assert.Contains(Reply.Describe(reason).Code, text, StringComparison.Ordinal));
        Assert.Equal(
            ApiJson.Default.AllocationBody.Properties.Select(property => property.Name).Order(),
            document["components"]!["schemas"]!["Allocation"]!["properties"]!.AsObject().Select(field => field.Key).Order());
    }
}
