using System.CommandLine;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

/// <summary>The API's operations, straight on the store. Their JSON is the API's.</summary>
internal static class NameCommands
{
    private static readonly TimeSpan DnsPatience = TimeSpan.FromMinutes(1);

    private static readonly Argument<PoolName> Name = new("name")
    {
        Description = "The subdomain and its pool, such as acme.pool.example.",
        CustomParser = result =>
        {
            var parts = result.Tokens[0].Value.TrimEnd('.').Split('.', 2);
            if (parts.Length < 2)
            {
                result.AddError($"Give the name with its pool, such as {parts[0]}.pool.example.");
            }

            return new PoolName(parts[^1], parts[0]);
        },
    };

    public static Command List()
    {
        var pool = ZoneCommands.Pool;
        return new Command("list", "List the names that are held.") { pool }.Does(async (pools, arguments, ct) =>
        {
            var lists = new List<ListBody>();
            foreach (var domain in pools.Choose(arguments.GetValue(pool)))
            {
                lists.Add((ListBody)(await new PoolOperations(pools, DnsPatience).ListAsync(domain, ct)).Body);
            }

            var rows = lists.SelectMany(list => list.Allocations).ToList();
            var table = Report.Table(
                ["NAME", "STATE", "ADDRESS", "DNS", "HELD BY", "SINCE", "PROBLEM"],
                rows.Select(row => new[]
                {
                    Fqdn(row), row.State, row.LoadBalancerIP, row.Dns, row.Owner ?? row.CreatedBy, row.ReservedAt, row.Detail,
                }));
            return Report.Of(true, table, rows, ApiJson.Default.ListAllocationBody);
        });
    }

    public static Command Check() => Operation(
        new Command("check", "Say whether a name is free. Exits with 1 if it is not.") { Name },
        mayRewrite: false,
        (operations, arguments, ct) => operations.CheckAsync(arguments.GetRequiredValue(Name), ct));

    public static Command Reserve()
    {
        var createdBy =
            new Option<string>("--created-by") { Description = "Who is asking.", DefaultValueFactory = _ => "operator" };
        return Operation(
            new Command("reserve", "Hold a free name for PDM_RESERVATION_TTL, and print its token.") { Name, createdBy },
            mayRewrite: false,
            (operations, arguments, ct) =>
                operations.ReserveAsync(arguments.GetRequiredValue(Name), arguments.GetValue(createdBy)!, ct));
    }

    public static Command Commit()
    {
        var address =
            new Option<string>("--ip") { Description = "The IPv4 address that the name should point to.", Required = true };
        var token = new Option<string>("--token") { Description = "The token that 'reserve' printed." };
        var fqdn = new Option<string>("--sovereign-fqdn") { Description = "Kept with the name, for the record." };
        var force = new Option<bool>("--force") { Description = "Change the address of an active name without its token." };
        var command = new Command("commit", "Make a name active and publish its records.") { Name, address, token, fqdn, force };
        command.Validators.Add(result =>
        {
            if (result.GetResult(token) is null && result.GetResult(force) is null or { Implicit: true })
            {
                result.AddError("Give --token, or --force to change the address of an active name.");
            }
        });
        return Operation(command, mayRewrite: true, (operations, arguments, ct) => operations.CommitAsync(
            arguments.GetRequiredValue(Name),
            new Commitment(arguments.GetValue(token), arguments.GetValue(address), arguments.GetValue(fqdn))
            {
                Force = arguments.GetValue(force),
            },
            ct));
    }

    public static Command Release()
    {
        var force = new Option<bool>("--force")
        {
            Description = "Release a name that a claim holds. A claim that still exists takes it again.",
        };
        return Operation(
            new Command("release", "Remove a name's records and free it.") { Name, force },
            mayRewrite: true,
            (operations, arguments, ct) =>
                operations.ReleaseAsync(arguments.GetRequiredValue(Name), arguments.GetValue(force), ct));
    }

    private static Command Operation(
        Command command, bool mayRewrite, Func<PoolOperations, ParseResult, CancellationToken, Task<Reply>> run) =>
        command.Does(async (pools, arguments, ct) =>
        {
            pools.Start(sweep: false);
            var reply = await run(new PoolOperations(pools, DnsPatience), arguments, ct);
            var (text, note) = Describe(reply.Body);
            var succeeded = reply is { Status: 200 or 201, Body: not CheckBody { Available: false } };
            var report = Report.Of(succeeded, text, reply.Body, ApiJson.Default.Body) with { Note = note };
            return mayRewrite && await pools.KnownHarmAsync(arguments.GetRequiredValue(Name).Pool, ct) is { } harm
                ? report with { Succeeded = false, Note = $"{note}\n{harm}".TrimStart() }
                : report;
        });

    private static (string Text, string? Note) Describe(Body body)
    {
        const string Later = "A running server finishes this unaided; so does 'pool sync'.";
        return body switch
        {
            CheckBody check => (check.Available ? $"{check.Fqdn} is free." : check.Detail!, null),
            AllocationBody { ReservationToken: { } token } row =>
                ($"{Fqdn(row)} is reserved until {row.ExpiresAt}.\nToken: {token}", null),
            AllocationBody { Warning: null } row => ($"{Fqdn(row)} is active and points to {row.LoadBalancerIP}.", null),
            AllocationBody row => ($"{Fqdn(row)} is active, and its records are pending.", $"{row.Detail} {Later}"),
            ReleaseBody { Warning: null } release => ($"{Fqdn(release.Freed)} is free.", null),
            ReleaseBody release =>
                ($"{Fqdn(release.Freed)} is released, and its records are not gone yet.", $"{release.Detail} {Later}"),
            ErrorBody error => ("", error.Detail),
            _ => throw new ArgumentOutOfRangeException(nameof(body)),
        };
    }

    private static string Fqdn(AllocationBody row) => $"{row.Subdomain}.{row.PoolDomain}";
}
