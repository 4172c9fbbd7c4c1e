namespace Crossplane.Fn.Provider.Tests.Faults;

/// <param name="Name">The subdomain.</param>
/// <param name="Holder">A reservation's token, or a claim's path.</param>
/// <param name="Target">Null while the name is only reserved.</param>
/// <param name="Until">When a reservation runs out.</param>
internal sealed record Holding(string Name, string Holder, Target? Target, DateTimeOffset? Until = null)
{
    public bool HasExpired => Until <= DateTimeOffset.UtcNow;
}

/// <summary>
/// What has been promised to whom, from replies alone. A holding enters after it is acknowledged and leaves before its release
/// is asked for, so whatever is here is certain, however late a reply was.
/// </summary>
internal sealed class Holdings
{
    private readonly Lock gate = new();
    private readonly Dictionary<string, Holding> byName = [];

    public List<Holding> Active()
    {
        lock (gate)
        {
            return [.. byName.Values.Where(holding => holding.Target is not null)];
        }
    }

    public Holding? Of(string name)
    {
        lock (gate)
        {
            return byName.GetValueOrDefault(name) is { HasExpired: false } holding ? holding : null;
        }
    }

    public void Acknowledge(Holding holding)
    {
        lock (gate)
        {
            var other = Of(holding.Name);
            if (!holding.HasExpired)
            {
                Assert.True(other is null || other.Holder == holding.Holder, $"A name has two holders: {other} and {holding}.");
                byName[holding.Name] = holding;
            }
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            byName.Clear();
        }
    }

    public void GiveUp(Holding holding)
    {
        lock (gate)
        {
            if (byName.GetValueOrDefault(holding.Name)?.Holder == holding.Holder)
            {
                byName.Remove(holding.Name);
            }
        }
    }
}
