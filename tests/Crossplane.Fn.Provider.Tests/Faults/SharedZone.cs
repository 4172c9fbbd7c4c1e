namespace Crossplane.Fn.Provider.Tests.Faults;

/// <summary>The zone that the pool shares with other people's records, which are checked at every write.</summary>
internal sealed class SharedZone
{
    /// <summary>Someone else's record is in this name's way, so it can be held but never published.</summary>
    public const string BlockedName = "blocked";

    // Few names, so that callers compete; few addresses, so that names move back to where they were.
    public static readonly string[] Names = [BlockedName, .. Enumerable.Range(1, 13).Select(number => $"n{number}")];
    public static readonly string[] Addresses = ["192.0.2.10", "192.0.2.20", "192.0.2.30"];

    public static readonly SimulatedZone Foreign = SimulatedZone.InUse(PoolRig.Domain).With(
        new SimulatedRecord("", "txt", "v=spf1 mx -all"),
        new SimulatedRecord("n1", "mx", "mx.pool.example", "10"),
        new SimulatedRecord("mail.n2", "a", Addresses[0]),
        new SimulatedRecord($"console.{BlockedName}", "a", Addresses[0]));

    private static readonly HashSet<SimulatedRecord> PossiblePoolRecords =
    [
        .. from name in Names
           where name != BlockedName
           from address in Addresses
           from record in PoolRig.SixRecords(name, address)
           select record,
    ];

    private readonly DynadotSimulator dynadot;
    private volatile SimulatedZone? harmed;

    public SharedZone(DynadotSimulator dynadot)
    {
        this.dynadot = dynadot;
        dynadot.AddZone(PoolRig.Domain, Foreign);
        dynadot.Written += (_, zone) =>
        {
            if (zone.Without(PossiblePoolRecords.Contains).ToString() != Foreign.ToString())
            {
                harmed ??= zone;
            }
        };
    }

    public SimulatedZone Now => dynadot.Zone();

    public List<SimulatedRecord> PoolRecordsOf(string name) => Now.Under(name).FindAll(PossiblePoolRecords.Contains);

    public void AssertUnharmed() => Assert.True(harmed is null, $"Foreign records changed, and left this zone:\n{harmed}");
}
