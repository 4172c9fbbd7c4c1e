namespace Crossplane.Fn.Pool;

/// <summary>What keeps a name, or one record of it, from being published.</summary>
internal sealed class Obstacles(string pool, DesiredName desired, NameRecords found, RecordLayout poolLayout)
{
    private string Name => $"{desired.Subdomain}.{pool}";

    /// <summary>
    /// A store from a backup still has the names that were released since, and would publish them at addresses that others may
    /// have by now. It would also finish moves and releases of names that have found new holders. So a store from a dump changes
    /// no record by itself. One that has only restarted must finish its work, and stops only if all of a name's records are gone.
    /// </summary>
    public DnsProblem? FindDoubt(NamePlan plan)
    {
        var hasVanished = desired.Addresses is not null && found.Ours.TrueForAll(found.IsDelegation);
        var wasSettled = desired is { IsInherited: false, Written: [_] } && desired.Published?.Addresses == desired.Addresses;
        var isInDoubt = desired.RestoreRisk switch
        {
            RestoreRisk.Reloaded => hasVanished || plan.HasChanges,
            RestoreRisk.Restarted => hasVanished && wasSettled,
            _ => false,
        };
        return isInDoubt ? new(DnsProblemKind.Unconfirmed, DescribeDoubt()) : null;
    }

    /// <summary>What blocks every host of the set.</summary>
    public DnsProblem? FindForName(RecordSet set, bool isNew)
    {
        if (!Ipv4.IsValid(set.Addresses.V4))
        {
            return new(
                DnsProblemKind.InvalidAddress,
                $"The stored address '{ForeignText.Printable(set.Addresses.V4)}' is not one that a host can have, so nothing "
                + $"is published for {desired.Subdomain}. Correct it with 'pool commit --force', or release the name.");
        }

        var isHidden = found.OtherZones.Contains(desired.Subdomain)
            || found.Theirs.Exists(record => record.IsAt(desired.Subdomain) && CutsOff(record) && IsInView(record, set));
        var isTaken = isNew && found.IsOccupied;
        return isHidden || isTaken || WouldHideOthers(set)
            ? new(DnsProblemKind.Conflict, found.ToOccupant().Explain(pool, poolLayout))
            : null;
    }

    /// <summary>Why one of our records cannot answer, as a clause; null if it can.</summary>
    public string? FindForRecord(DnsRecord ours)
    {
        if (found.OtherZones.Find(ours.IsAtOrBelow) is { } zone)
        {
            return $"{ours.Host} lies in the zone {zone}.{pool}";
        }

        return found.Theirs.Find(other => other.IsInChildZone == ours.IsInChildZone && IsInTheWay(other, ours)) switch
        {
            null => null,
            var other when other.IsType("NS") => $"{ours.Host} is delegated to other name servers",
            var other => $"{other.Host} has a record of type {other.Type.ToUpperInvariant()} that the pool did not create",
        };
    }

    public DnsProblem DescribeConflicts(List<DnsRecord> blocked)
    {
        var causes = ForeignText.Printable(string.Join("; ", blocked.Select(FindForRecord).Distinct()));
        return new(DnsProblemKind.Conflict, $"{causes}. {RemedyForConflicts()}");
    }

    /// <summary>A new delegation would take other people's records out of service.</summary>
    public bool WouldHideOthers(RecordSet set) =>
        set.Layout.IsDelegated && found.OwnZone is null && !found.Ours.Exists(found.IsDelegation) && found.HasOthers;

    private static bool CutsOff(DnsRecord record) => record.IsType("NS") || record.IsType("DNAME");

    // Below a delegation, only the delegation itself counts in the pool's zone.
    private static bool IsInView(DnsRecord record, RecordSet set) =>
        record.IsInChildZone == set.Layout.IsDelegated || record.IsType("NS");

    private static bool IsInTheWay(DnsRecord other, DnsRecord ours) => other.IsAt(ours.Host)
        ? other.IsType(ours.Type) || other.IsType("NS") || other.Redirects()
        : CutsOff(other) && ours.IsAtOrBelow(other.Host);

    private string RemedyForConflicts()
    {
        if (found.ToOccupant().Resembles is { } likeness)
        {
            return $"DNS has the name at {likeness.Addresses}. If that is right, run 'pool import {Name}'.";
        }

        var isCutOff = found.OtherZones.Count > 0 || found.Theirs.Exists(record => record.IsType("NS"));
        var choice = isCutOff ? "Leave it so, or release the name." : "Delete such a record to give its host back to the pool.";
        return $"Any other host of the name is kept in line. {choice}";
    }

    private string DescribeDoubt()
    {
        const string Confirm = "'pool sync --trust-store'";
        var stored = desired.Addresses is { } addresses ? $"has {Name} at {addresses}" : $"is releasing {Name}";
        var remedy = (found.FindLikeness(), desired.Addresses) switch
        {
            ({ } likeness, _) when likeness.Addresses != desired.Addresses =>
                $"DNS has it at {likeness.Addresses}. 'pool import {Name}' goes by DNS, and {Confirm} by the store.",
            (_, null) => $"DNS has records of it. {Confirm} removes them.",
            (null, _) => $"DNS lacks its records. If it was released since, run 'pool release {Name}', and otherwise {Confirm}.",
            _ => $"Some of its records differ. {Confirm} brings them in line.",
        };
        return $"The store may be from a backup, and {stored}. {remedy}";
    }
}
