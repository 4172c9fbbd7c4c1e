using System.Net;

namespace Crossplane.Fn.Testing;

internal sealed class DynadotError(int code, string text) : Exception(text)
{
    public int Code => code;
}

/// <summary>What a write does to a zone, on either API.</summary>
internal sealed class ZoneRules(DynadotSwitches switches, bool isLegacy)
{
    public const int SubdomainCap = 100;
    private const int ApexCap = 20;

    private static readonly string[] WithSecondValue = ["mx", "forward", "stealth", "email"];
    private static readonly string[] Anywhere = ["a", "aaaa", "cname", "txt", .. WithSecondValue];

    public SimulatedZone Write(SimulatedZone zone, List<SimulatedRecord> rows, int? ttl, bool append)
    {
        if (zone.Mode != ZoneMode.Dns && switches.RefuseWriteInOtherMode)
        {
            throw new DynadotError(400, "the domain does not use Dynadot DNS");
        }

        if (rows.Count == 0 && !switches.EmptyWriteWipes)
        {
            throw new DynadotError(400, "Please enter at least one DNS record.");
        }

        var start = append && zone.Mode == ZoneMode.Dns && rows.Count > 0 ? zone : new SimulatedZone([], []);
        var result = rows.Aggregate(start, Add) with { Ttl = ttl ?? switches.TtlWhenOmitted ?? zone.Ttl };
        return switches.RequireApexRecord && result.Apex.Count == 0 && rows.Count > 0
            ? throw new DynadotError(403, "The domain doesn't have main dns.")
            : result;
    }

    public SimulatedZone Delete(SimulatedZone zone, List<SimulatedRecord> rows)
    {
        var left = zone.Apex.Concat(zone.Subdomains).ToList();
        foreach (var row in rows)
        {
            var matched = switches.DeleteAllDuplicates ? left.RemoveAll(row.Equals) > 0 : left.Remove(row);
            if (!matched && switches.RefuseDeleteWithoutMatch)
            {
                throw new DynadotError(400, "record not found");
            }
        }

        return (zone with { Apex = [], Subdomains = [] }).With(left);
    }

    private SimulatedZone Add(SimulatedZone zone, SimulatedRecord row)
    {
        var neighbours = row.Host == "" ? zone.Apex : zone.Subdomains;
        var isIdentical = neighbours.Contains(row);
        var isSecondValue = !isIdentical && row.Type == "a"
            && neighbours.Any(other => other.Host == row.Host && other.Type == "a");
        if (!IsValid(row))
        {
            return switches.RefuseInvalidRows ? throw new DynadotError(400, $"invalid record for host {row.Host}") : zone;
        }

        if ((isIdentical && switches.IdenticalRow == IdenticalRow.Refuse) || (isSecondValue && switches.RefuseSecondValue))
        {
            throw new DynadotError(400, "The same sub host cannot be entered twice.");
        }

        if (neighbours.Count >= (row.Host == "" ? ApexCap : SubdomainCap) && switches.OverCap != OverCap.StoreAndHide)
        {
            return isLegacy && switches.OverCap == OverCap.DropExcess
                ? zone
                : throw new DynadotError(429, "The number of records has reached the upper limit.");
        }

        return isIdentical && switches.IdenticalRow == IdenticalRow.Ignore ? zone : zone.With(row);
    }

    private bool IsValid(SimulatedRecord row)
    {
        var isKnownType = Anywhere.Contains(row.Type) || (row.Type, row.Host, isLegacy) is
            ("srv", not "", _) or ("caa", _, false) or ("ns", not "", false) or ("aname", "", false);
        return isKnownType
            && row.Host != "@"
            && row.Value != switches.InvalidAddress
            && !(switches.WildcardIsInvalid && row.Host.StartsWith("*.", StringComparison.Ordinal))
            && (row.Type != "a" || IPAddress.TryParse(row.Value, out _))
            && (row.Type != "forward" || row.Value2 is "1" or "2")
            && (row.Value2 is not null || !WithSecondValue.Contains(row.Type));
    }
}
