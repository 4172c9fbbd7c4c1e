using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>What can stop a server or not, depending on what it holds and how it is used.</summary>
internal static class ConfigurationRisks
{
    public static IEnumerable<(string Name, string Note)> Of(ServerConfiguration next, ServerConfiguration? present)
    {
        var tier = next.Server.Tier;
        if (next.SharedMemory.Reserved > (double?)Quantity.Parse(tier.Memory))
        {
            var largest = SharedMemory.LargestFirst(next)[0];
            yield return (largest, $"takes shared memory past the tier's {tier.Memory}, so the server can be killed under load");
        }

        foreach (var name in (string[])["max_wal_senders", "max_replication_slots"])
        {
            if (tier.Instances > 1 && next.Number(name) < tier.Instances)
            {
                yield return (name, $"leaves none spare for cloning a replica; raise it to {tier.Instances} or more");
            }
        }

        foreach (var name in (string[])["max_replication_slots", "max_prepared_transactions"])
        {
            if (next.Number(name) < present?.Number(name))
            {
                yield return (name, "goes down, and PostgreSQL cannot start while more than that are in use");
            }
        }

        if (present?.Text("wal_level") == "logical" && next.Text("wal_level") != "logical")
        {
            yield return ("wal_level", "goes down, and PostgreSQL cannot start while it has a logical replication slot");
        }
    }
}
