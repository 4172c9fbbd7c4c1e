using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Crossplane.Fn.Testing;

/// <summary>
/// One Dynadot account on loopback, with both APIs. It is written from Dynadot's documents and other people's recorded
/// replies, and shares no code with our client. It starts with the zone pool.example.
/// </summary>
public sealed class DynadotSimulator : IAsyncDisposable
{
    public const string Key = "simulated/key+1";
    public const string Secret = "simulated-secret";

    private readonly WebApplication server;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Lock gate = new();
    private readonly Dictionary<string, (SimulatedZone Now, SimulatedZone Before)> zones = [];
    private readonly ConcurrentQueue<DynadotCall> calls = new();
    private int inFlight;
    private int overlaps;

    private DynadotSimulator()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, 0);
            kestrel.Limits.MaxRequestLineSize = 64 * 1024;
        });
        server = builder.Build();
        server.Run(ServeAsync);
        AddZone("pool.example");
    }

    public DynadotSwitches Switches { get; set; } = new();

    /// <summary>Asked about every call, one at a time.</summary>
    public Func<DynadotCall, DynadotFault?> Faults { get; set; } = _ => null;

    /// <summary>Raised with the domain and the new zone when a call changes it.</summary>
    public event Action<string, SimulatedZone>? Written;

    public string Url => server.Urls.Single();

    /// <summary>The settings that reach this account, at a pace that does not slow tests.</summary>
    public Dictionary<string, string> Variables => new()
    {
        ["DYNADOT_MANAGED_DOMAINS"] = string.Join(',', zones.Keys),
        ["DYNADOT_API_URL"] = Url,
        ["DYNADOT_API_KEY"] = Key,
        ["DYNADOT_API_SECRET"] = Secret,
        ["DYNADOT_REQUESTS_PER_MINUTE"] = "600000",
    };

    public IReadOnlyList<DynadotCall> Calls => [.. calls];

    /// <summary>How many calls were refused because another was in progress.</summary>
    public int Overlaps => overlaps;

    public static async Task<DynadotSimulator> StartAsync()
    {
        var simulator = new DynadotSimulator();
        await simulator.server.StartAsync();
        return simulator;
    }

    public SimulatedZone Zone(string domain = "pool.example")
    {
        lock (gate)
        {
            return zones[domain].Now;
        }
    }

    public void AddZone(string domain, SimulatedZone? zone = null)
    {
        lock (gate)
        {
            zone ??= SimulatedZone.InUse(domain);
            zones[domain] = (zone, zone);
        }
    }

    /// <summary>Changes a zone as a person would in the control panel.</summary>
    public void Edit(Func<SimulatedZone, SimulatedZone> edit, string domain = "pool.example")
    {
        lock (gate)
        {
            zones[domain] = (edit(zones[domain].Now), zones[domain].Now);
        }
    }

    /// <summary>Makes the next matching call go wrong, and no other.</summary>
    public void FailOnce(Func<DynadotCall, bool> matches, DynadotFault fault)
    {
        var hasFailed = false;
        Faults = call =>
        {
            var fails = !hasFailed && matches(call);
            hasFailed |= fails;
            return fails ? fault : null;
        };
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private async Task ServeAsync(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var isLegacy = context.Request.Path == "/api3.json";
        ISimulatedRequest request = isLegacy
            ? new LegacyRequest(context.Request, Switches)
            : new RestRequest(context.Request, await reader.ReadToEndAsync(), Switches);
        var call = new DynadotCall(request.Kind, request.Domain, isLegacy, clock.Elapsed);
        DynadotFault fault;
        lock (gate)
        {
            calls.Enqueue(call);
            fault = Switches.RefuseLongUrls && context.Request.QueryString.Value?.Length > 8192
                ? new DynadotFault { Body = "<h1>URI Too Long</h1>", BodyStatus = 414 }
                : Faults(call) ?? new DynadotFault();
        }

        var (status, body) = await AnswerInTurnAsync(request, fault);
        if (fault.CutsConnection)
        {
            context.Abort();
            return;
        }

        context.Response.StatusCode = status;
        context.Response.ContentType = "text/plain";
        await context.Response.WriteAsync(body);
    }

    private async Task<(int Status, string Body)> AnswerInTurnAsync(ISimulatedRequest request, DynadotFault fault)
    {
        try
        {
            if (Interlocked.Increment(ref inFlight) > 1)
            {
                Interlocked.Increment(ref overlaps);
                throw new DynadotError(
                    429, request is LegacyRequest
                        ? "currently processing another request from this account"
                        : "concurrent limit");
            }

            await (fault.Before?.Invoke() ?? Task.CompletedTask);
            request.Authenticate();
            return fault switch
            {
                { Body: { } body } => (fault.BodyStatus, body),
                { Error: var (code, text) } => throw new DynadotError(code, text),
                _ => (200, Act(request, fault).ToJsonString()),
            };
        }
        catch (DynadotError error)
        {
            var (status, body) = request.Failure(error);
            return (status, body.ToJsonString());
        }
        finally
        {
            Interlocked.Decrement(ref inFlight);
        }
    }

    private JsonObject Act(ISimulatedRequest request, DynadotFault fault)
    {
        lock (gate)
        {
            if (!zones.TryGetValue(request.Domain, out var zone))
            {
                throw new DynadotError(
                    404,
                    request is LegacyRequest
                        ? "could not find domain in your account"
                        : $"Can not find the {request.Domain} in the account");
            }

            if (request.Kind == CallKind.Read)
            {
                return request.Zone(fault.IsStale ? zone.Before : zone.Now);
            }

            var after = Apply(request, zone.Now, fault);
            zones[request.Domain] = (after, zone.Now);
            Written?.Invoke(request.Domain, after);
            return request.Success(zone.Now, after);
        }
    }

    private SimulatedZone Apply(ISimulatedRequest request, SimulatedZone zone, DynadotFault fault)
    {
        var rules = new ZoneRules(Switches, request is LegacyRequest);
        if (request.Kind == CallKind.Delete)
        {
            return request is LegacyRequest ? zone.Without(_ => true) : rules.Delete(zone, request.Rows());
        }

        var rows = request.Rows();
        var after = rules.Write(zone, rows, request.Ttl(), request.Kind == CallKind.Append);
        return fault.DropsRow && rows.FindLast(row => row is { Type: "a", Host: not "" }) is { } dropped
            ? after.Without(record => ReferenceEquals(record, dropped))
            : after;
    }
}
