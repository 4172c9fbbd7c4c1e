namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>Where a caller wants its name.</summary>
internal sealed record Target(string V4, string? V6 = null, string? Console = null)
{
    public override string ToString() => $"{V4} {V6} {Console}".TrimEnd();
}

/// <summary>The zone that the pool shares with other people, at one DNS host. Their records are checked at every write.</summary>
internal abstract class SharedZone : IAsyncDisposable
{
    /// <summary>Other people's records are at or below these, so they can be held but never published.</summary>
    public static readonly string[] BlockedNames = ["blocked", "mailer"];

    // Few names, so that callers compete; few addresses, so that names move back to where they were.
    public static readonly string[] Names = [.. BlockedNames, .. Enumerable.Range(1, 12).Select(number => $"n{number}")];
    public static readonly string[] Addresses = ["192.0.2.10", "192.0.2.20", "192.0.2.30"];

    private int writes;
    private volatile string? harm;

    public abstract Dictionary<string, string> Variables { get; }

    public virtual Target[] Targets => [.. Addresses.Select(address => new Target(address))];

    public int Writes => Volatile.Read(ref writes);

    /// <summary>Null lets every call through.</summary>
    public abstract void Inject(DnsFaults? faults);

    /// <summary>Every record but other people's, each as "host type value".</summary>
    public abstract Task<List<string>> PoolRecordsAsync();

    /// <summary>The records that a published name has, spelled out rather than taken from the code under test.</summary>
    public virtual IEnumerable<string> RecordsOf(string name, Target target) =>
        RecordsAt(name, target, ["*.", "console.", "gitea.", "harbor.", "admin.", "api."]);

    /// <summary>What keeps the name from answering as promised; null if nothing does.</summary>
    public abstract Task<string?> FindWrongAnswerAsync(string name, Target target);

    public void AssertUnharmed() => Assert.True(harm is null, $"Foreign records changed, and left this:\n{harm}");

    public abstract ValueTask DisposeAsync();

    protected static IEnumerable<string> RecordsAt(string name, Target target, string[] hosts)
    {
        string[] consoleHosts = target.Console is null ? [] : ["console.", "api.", "marketplace."];
        var mainHosts = hosts.Except(consoleHosts).ToList();
        return
        [
            .. consoleHosts.Select(host => $"{host}{name} A {target.Console}"),
            .. mainHosts.Select(host => $"{host}{name} A {target.V4}"),
            .. target.V6 is null ? [] : mainHosts.Select(host => $"{host}{name} AAAA {target.V6}"),
        ];
    }

    protected void NoteWrite(string foreignNow, string foreignBefore)
    {
        Interlocked.Increment(ref writes);
        harm ??= foreignNow == foreignBefore ? null : foreignNow;
    }
}
