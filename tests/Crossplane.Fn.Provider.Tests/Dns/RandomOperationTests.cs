using Crossplane.Fn.Allocator.Store;
using static Crossplane.Fn.Provider.Tests.PoolRig;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>Seeded runs of random operations and faults, against a model of who holds what.</summary>
public sealed class RandomOperationTests
{
    private static readonly string[] Names = ["a", "b", "c", "d", "e"];

    public static MatrixTheoryData<string, int> Seeds => new(["rest", "legacy"], [1, 2, 33, 44]);

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task The_rules_hold_throughout_and_DNS_converges_once_the_faults_stop(string api, int seed)
    {
        await using var rig = await OnDynadotAsync(api);
        var run = new Run(rig, new Random(seed));
        for (var step = 0; step < 80; step++)
        {
            await run.StepAsync();
        }

        await run.FinishAsync();
    }

    private sealed class Run
    {
        private readonly PoolRig rig;
        private readonly Random random;
        private readonly Dictionary<string, string> held = [];
        private readonly List<string> harm = [];
        private SimulatedZone others;
        private bool mayBeStale = true;

        public Run(PoolRig rig, Random random)
        {
            this.rig = rig;
            this.random = random;

            // There is room for four of the five names.
            others = SimulatedZone.InUse(Domain).With([new("", "txt", "\"v=spf1 -all\""), .. Filler(70)]);
            rig.Dynadot.AddZone(Domain, others);
            rig.Dynadot.Switches = new()
            {
                IdenticalRow = (IdenticalRow)random.Next(3),
                OverCap = (OverCap)random.Next(3),
                RefuseSecondValue = random.Next(2) == 0,
                DeleteAllDuplicates = random.Next(2) == 0,
                RefuseDeleteWithoutMatch = random.Next(2) == 0,
                HttpStatusFollowsCode = random.Next(2) == 0,
            };
            rig.Dynadot.Faults = Fault;
            rig.Dynadot.Written += (_, zone) =>
            {
                if (zone.Without(IsOurs).ToString() != others.ToString() || zone.Subdomains.Count > 100)
                {
                    harm.Add(zone.ToString());
                }
            };
        }

        public async Task StepAsync()
        {
            var name = Names[random.Next(Names.Length)];
            switch (random.Next(10))
            {
                case < 4:
                    await ChangeAsync();
                    break;
                case 4:
                    var victim = rig.Dynadot.Zone().Under(name).FirstOrDefault();
                    rig.Dynadot.Edit(zone => zone.Without(record => record == victim));
                    break;
                case 5:
                    var note = new SimulatedRecord("note", "txt", $"edit {random.Next()}");
                    SimulatedZone Renote(SimulatedZone zone) => zone.Without(record => record.Host == note.Host).With(note);
                    if (rig.Dynadot.Zone().Subdomains.Count < 99)
                    {
                        others = Renote(others);
                        rig.Dynadot.Edit(Renote);
                    }

                    break;
                default:
                    await (random.Next(2) == 0 ? rig.SweepAsync() : rig.PassAsync());
                    break;
            }

            await CheckAsync();
        }

        public async Task FinishAsync()
        {
            rig.Dynadot.Faults = _ => null;
            await rig.SweepAsync();
            await CheckAsync();
            var rows = await rig.Pools.Store.ListAsync(Domain, default);
            Assert.Equal(held.Keys.Order(), rows.Select(row => row.Name.Subdomain));
            Assert.All(rows, row => Assert.True(row.IsPublished, $"{row}"));
            rig.AssertZoneIs(others.With(held.SelectMany(name => SixRecords(name.Key, name.Value))));
        }

        private static bool IsOurs(SimulatedRecord record) => record.Host.Split('.') is [_, var name] && Names.Contains(name);

        private async Task ChangeAsync()
        {
            var name = Names[random.Next(Names.Length)];
            var address = $"192.0.2.{random.Next(10, 13)}";
            if (random.Next(3) == 0)
            {
                await rig.Pools.OwnedNames.ReleaseAsync(Name(name), $"owner of {name}", default);
                held.Remove(name);
            }
            else if (held.Count < 4 || held.ContainsKey(name))
            {
                var refusal = (await rig.TakeAsync(name, address)).Refusal;
                Assert.True(
                    refusal is null || (refusal.Reason == RefusalReason.Releasing && !held.ContainsKey(name)), $"{refusal}");
                if (refusal is null)
                {
                    held[name] = address;
                }
            }
        }

        private async Task CheckAsync()
        {
            Assert.Empty(harm);
            var rows = (await rig.Pools.Store.ListAsync(Domain, default)).ToDictionary(row => row.Name.Subdomain);
            foreach (var name in Names)
            {
                var row = rows.GetValueOrDefault(name);
                var records = rig.Dynadot.Zone().Under(name);
                Assert.Equal(held.GetValueOrDefault(name), row is { IsReleasing: false } ? row.Addresses?.V4 : null);
                Assert.True(row is not null || records is [], $"{name} is free and still has records.");
                Assert.True(
                    row is not { IsPublished: true } || records.TrueForAll(record => record.Value == row.Addresses?.V4),
                    $"{row}");
                Assert.Equal(records.Distinct(), records);
            }
        }

        private DynadotFault? Fault(DynadotCall call)
        {
            var fault = (random.Next(20), call.IsWrite) switch
            {
                (0, _) => DynadotFault.Maintenance,
                (1, _) => DynadotFault.NotJson,
                (2 or 3, _) => DynadotFault.LostReply,
                (4 or 5, _) => new DynadotFault { Before = ChangeAsync },
                (6 or 7, false) when mayBeStale => DynadotFault.StaleRead,
                (6 or 7, true) when call.Kind == CallKind.Append => DynadotFault.DroppedRow,
                _ => null,
            };

            // Two stale reads in a row look just like the truth.
            mayBeStale = fault is null ? !call.IsWrite || mayBeStale : mayBeStale && !fault.IsStale;
            return fault;
        }
    }
}
