using System.CommandLine;
using System.CommandLine.Parsing;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Provider.Api;

namespace Crossplane.Fn.Provider.Commands;

/// <summary>The API's operations, straight on the store. Their JSON is the API's.</summary>
internal static class NameCommands
{
    private static readonly TimeSpan DnsPatience = TimeSpan.FromMinutes(1);

    private static readonly Argument<PoolName> Name = new("name")
    {
        Description = "The subdomain and its pool, such as acme.pool.example.",
        CustomParser = result => Parse(result.Tokens[0].Value, result),
    };

    public static PoolName Parse(string text, ArgumentResult result)
    {
        var name = PoolName.Split(text);
        if (name is null)
        {
            result.AddError($"Give the name with its pool, such as {text.Trim('.')}.pool.example.");
        }

        return name!;
    }

    public static Command List()
    {
        var pool = ZoneCommands.Pool;
        return new Command("list", "List the names that are held.") { pool }.Does(async (pools, arguments, ct) =>
        {
            var rows = new List<AllocationBody>();
            foreach (var domain in pools.Choose(arguments.GetValue(pool)))
            {
                rows.AddRange(await PoolOperations.ListAllocationsAsync(pools, domain, ct));
            }

            var table = Report.Table(
                ["NAME", "STATE", "ADDRESS", "DNS", "HELD BY", "SINCE", "PROBLEM"],
                rows.Select(row => new[]
                {
                    row.Fqdn(), row.State, row.Addresses(), row.Dns, row.Owner ?? row.CreatedBy, row.ReservedAt, row.Detail,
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
                operations.ReserveAsync(arguments.GetRequiredValue(Name), arguments.GetValue(createdBy)!, PoolAction.Actor, ct));
    }

    public static Command Commit()
    {
        var address =
            new Option<string>("--ip") { Description = "The IPv4 address that the name should point to.", Required = true };
        var ipv6 = new Option<string>("--ipv6") { Description = "An IPv6 address beside it. Without this, the name has none." };
        var console = new Option<string>("--console-ip")
        {
            Description = "Another IPv4 address for the hosts console, api and marketplace. Without this, they get --ip.",
        };
        var token = new Option<string>("--token") { Description = "The token that 'reserve' printed." };
        var fqdn = new Option<string>("--sovereign-fqdn") { Description = "Kept with the name, for the record." };
        var force = new Option<bool>("--force") { Description = "Change the address of an active name without its token." };
        var command = new Command("commit", "Make a name active and publish its records.")
        {
            Name, address, ipv6, console, token, fqdn, force,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(token) is null && result.GetResult(force) is null or { Implicit: true })
            {
                result.AddError("Give --token, or --force to change the address of an active name.");
            }
        });
        return Operation(command, mayRewrite: true, (operations, arguments, ct) =>
        {
            var addresses = Addresses.Of(arguments.GetValue(address), arguments.GetValue(ipv6), arguments.GetValue(console));
            var commitment = new Commitment(arguments.GetValue(token), addresses, arguments.GetValue(fqdn))
            {
                Force = arguments.GetValue(force),
            };
            return operations.CommitAsync(arguments.GetRequiredValue(Name), commitment, PoolAction.Actor, ct);
        });
    }

    public static Command Release()
    {
        var force = new Option<bool>("--force")
        {
            Description = "Release a name that a claim holds. A claim that still exists takes it again.",
        };
        var token = new Option<string>("--token") { Description = "Release the name only if it is held under this token." };
        var reason = new Option<string>("--reason") { Description = "Kept in the history." };
        var command = new Command("release", "Remove a name's records and free it.") { Name, token, reason, force };
        return Operation(command, mayRewrite: true, (operations, arguments, ct) =>
        {
            var release = new Release
            {
                Token = arguments.GetValue(token),
                Reason = arguments.GetValue(reason),
                EvenIfClaimed = arguments.GetValue(force),
            };
            return operations.ReleaseAsync(arguments.GetRequiredValue(Name), release, PoolAction.Actor, ct);
        });
    }

    private static Command Operation(
        Command command, bool mayRewrite, Func<PoolOperations, ParseResult, CancellationToken, Task<Reply>> run) =>
        command.Does(async (pools, arguments, ct) =>
        {
            pools.Start(sweep: false);
            var reply = await run(new PoolOperations(pools, DnsPatience), arguments, ct);
            var (text, note) = ReplyText.Describe(reply);
            var succeeded = reply is { Status: 200 or 201, Body: not CheckBody { Available: false } };
            var report = Report.Of(succeeded, text, reply.Body, ApiJson.Default.Body) with { Note = note };
            return mayRewrite && await pools.KnownHarmAsync(arguments.GetRequiredValue(Name).Pool, ct) is { } harm
                ? report with { Succeeded = false, Note = $"{note}\n{harm}".TrimStart() }
                : report;
        });
}
