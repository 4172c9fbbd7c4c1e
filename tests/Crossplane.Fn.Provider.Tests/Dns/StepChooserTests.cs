using Crossplane.Fn.Allocator.Convergence;
using Crossplane.Fn.Allocator.Dns.Dynadot;
using Crossplane.Fn.Allocator.Settings;
using Crossplane.Fn.Allocator.Store;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Provider.Tests.Dns;

/// <summary>The order of a pass's steps, for a DNS host whose reads may lag. Nothing here does I/O.</summary>
public sealed class StepChooserTests
{
    private static readonly RecordSet Set = new(RecordLayout.Compact, new Addresses(PoolRig.Address));

    private static readonly Allocation New =
        new(PoolRig.Name("acme"), IsActive: true, DateTime.UnixEpoch, "test") { Addresses = Set.Addresses };

    private static readonly Allocation Intended = New with { Written = [Set] };
    private static readonly Allocation Published = Intended with { LastPublished = Set, IsPublished = true };
    private static readonly Allocation Released = Published with { IsPublished = false, IsReleasing = true };

    private static readonly StepChooser Chooser = new(
        new DynadotRest(new DynadotSettings(
            new Variables(PoolRig.With([], ("DYNADOT_API_KEY", "k"), ("DYNADOT_API_SECRET", "s"))))),
        new PoolRules(RecordLayout.Compact) { RecordLimit = 100 },
        isSweep: true);

    [Fact]
    public void A_new_name_is_written_after_one_read_but_not_while_the_account_is_busy()
    {
        Assert.IsType<PassStep.Write>(Next(New, StateOf(hasRecords: false)));
        Assert.IsType<PassStep.Wait>(Next(New, StateOf(hasRecords: false), isAccountBusy: true));
    }

    [Fact]
    public void One_read_proves_that_records_are_there()
    {
        Assert.IsType<PassStep.Record>(Next(Intended, StateOf(hasRecords: true)));
        Assert.IsType<PassStep.Finish>(Next(Published, StateOf(hasRecords: true)));
    }

    [Fact]
    public void It_takes_two_to_free_a_name_or_to_write_its_records_again()
    {
        Assert.IsType<PassStep.Confirm>(Next(Released, StateOf(hasRecords: false)));
        Assert.IsType<PassStep.Record>(Next(Released, StateOf(hasRecords: false, isCertain: true)));
        Assert.IsType<PassStep.Confirm>(Next(Intended, StateOf(hasRecords: false)));
        Assert.IsType<PassStep.Write>(Next(Intended, StateOf(hasRecords: false, isCertain: true)));
    }

    [Fact]
    public void A_write_that_has_no_effect_is_given_up_after_three()
    {
        var state = StateOf(hasRecords: false, isCertain: true);
        for (var writes = 0; writes < 3; writes++)
        {
            state = state.After(Assert.IsType<PassStep.Write>(Next(Intended, state)).Change, failure: null, new Random(1));
        }

        Assert.IsType<PassStep.GiveUp>(Next(Intended, state));
    }

    private static PassState StateOf(bool hasRecords, bool isCertain = false) => new(
        new ZoneRead(new Zone(PoolRig.Domain, hasRecords ? [.. Set.RecordsOf("acme")] : []), null, isCertain, null),
        Attempts.None,
        RefusalSearch.None);

    private static PassStep Next(Allocation row, PassState state, bool isAccountBusy = false) =>
        Chooser.Next(state, new StoredZone([row], new ZoneUse(0, new Dictionary<string, string>()), isAccountBusy));
}
