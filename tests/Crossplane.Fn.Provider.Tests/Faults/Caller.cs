using System.Globalization;
using Crossplane.Fn.Provider.Tests.Api;

namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>A user of the pool API, who holds one name at a time and checks each reply against what it was promised.</summary>
internal sealed class Caller(UnreliableApi api, Holdings holdings, SharedZone zone, Random random)
{
    private Holding? held;
    private Holding? former;

    public Task StepAsync(CancellationToken ct) => (held, former, random.Next(100)) switch
    {
        (_, _, < 15) => CheckAsync(Any(SharedZone.Names), ct),
        (_, { } stale, < 20) => RepeatOldCallsAsync(stale, ct),
        (null, _, _) => AllocateAsync(Any(SharedZone.Names), ct),
        ({ } holding, _, < 65) => MoveAsync(holding, ct),
        ({ } holding, _, _) => ReleaseAsync(holding, ct),
    };

    /// <summary>An operator has released its name.</summary>
    public void Forget() => (held, former) = (null, held ?? former);

    private T Any<T>(T[] choices) => choices[random.Next(choices.Length)];

    private async Task CheckAsync(string name, CancellationToken ct)
    {
        var before = holdings.Of(name);
        var reply = await api.CallAsync(HttpMethod.Get, $"check?sub={name}", null, ct);
        var wasHeldThroughout = before is not null && before == holdings.Of(name);
        Assert.False(wasHeldThroughout && reply["available"] != "false", $"{before} is lost: {reply.Body}");
    }

    private async Task AllocateAsync(string name, CancellationToken ct)
    {
        var reserved = await api.CallAsync(HttpMethod.Post, "reserve", new { subdomain = name }, ct);
        if (reserved.Status != 201)
        {
            Assert.Equal(409, reserved.Status);
            return;
        }

        var expiry = DateTimeOffset.Parse(reserved["expiresAt"]!, CultureInfo.InvariantCulture);
        var reservation = new Holding(name, reserved["reservationToken"]!, null, expiry);
        holdings.Acknowledge(reservation);
        var leftOver = (await zone.PoolRecordsAsync()).FindAll(record => record.Split(' ')[0].Split('.')[^1] == name);
        Assert.True(leftOver is [] || reservation.HasExpired, $"{name} came with old records: {string.Join(", ", leftOver)}");

        var wanted = new Holding(name, reservation.Holder, Any(zone.Targets));
        var reply = await CommitAsync(wanted, ct);
        if (reply.Status is 200 or 202)
        {
            await HoldAsync(wanted, reply);
        }
        else if (reply.Error is (409, "dns-conflict" or "zone-full"))
        {
            await ReleaseAsync(reservation, ct);
        }
        else
        {
            Assert.True(reservation.HasExpired, $"{reservation} is lost: {reply.Body}");
        }
    }

    private async Task MoveAsync(Holding holding, CancellationToken ct)
    {
        var wanted = holding with { Target = Any(zone.Targets) };
        var reply = await CommitAsync(wanted, ct);
        Assert.True(reply.Status is 200 or 202, $"{holding} is lost: {reply.Body}");
        await HoldAsync(wanted, reply);
    }

    private async Task HoldAsync(Holding holding, ApiReply reply)
    {
        held = holding;
        holdings.Acknowledge(holding);
        var wrong = reply.Status == 200 ? await zone.FindWrongAnswerAsync(holding.Name, holding.Target!) : null;
        Assert.True(wrong is null, $"{holding} is not published as said: {wrong}");
    }

    private async Task ReleaseAsync(Holding holding, CancellationToken ct)
    {
        (held, former) = (null, holding);
        holdings.GiveUp(holding);
        await SendReleaseAsync(holding, ct);
    }

    /// <summary>Calls that come again after the name was released must not touch its next holder.</summary>
    private async Task RepeatOldCallsAsync(Holding stale, CancellationToken ct)
    {
        var reply = await CommitAsync(stale with { Target = zone.Targets[0] }, ct);
        Assert.True(reply.Status >= 400, $"{stale} was released, and could still be committed.");
        await SendReleaseAsync(stale, ct);
    }

    private Task<ApiReply> CommitAsync(Holding holding, CancellationToken ct) => api.CallAsync(
        HttpMethod.Post,
        "commit",
        new
        {
            subdomain = holding.Name,
            reservationToken = holding.Holder,
            loadBalancerIP = holding.Target!.V4,
            loadBalancerIPv6 = holding.Target.V6,
            consoleLoadBalancerIP = holding.Target.Console,
        },
        ct);

    private Task<ApiReply> SendReleaseAsync(Holding holding, CancellationToken ct) =>
        api.CallAsync(HttpMethod.Delete, "release", new { subdomain = holding.Name, reservationToken = holding.Holder }, ct);
}
