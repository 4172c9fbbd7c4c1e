namespace Crossplane.Fn.Tests.RealOperators;

[NeedsPrograms]
public sealed class FailedRestoreTests
{
    [Fact]
    public async Task A_restore_of_a_wrong_archive_says_so_and_what_to_do()
    {
        await using var tenant = await (await Platform.FindAsync()).NewTenantAsync();

        var copy = await tenant.ClaimAsync("copy", "{restore: {archive: no-such-archive}}");

        await copy.UntilSaysAsync("DatabaseReady", "The restore of no-such-archive has failed");
        Assert.Contains("The archive may not exist", copy.Condition("DatabaseReady", "message"));
        Assert.Equal("False", copy.Condition("Ready", "status"));
    }
}
