namespace Crossplane.Fn.Cli.Tests;

[NeedsPrograms]
public sealed class MemoryTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // Both are 64 MiB. The second is the range of addresses that ulimit -v narrows, under which only a native program starts.
    [Theory]
    [InlineData("DOTNET_GCHeapHardLimit")]
    [InlineData("DOTNET_GCRegionRange")]
    public async Task Running_out_of_memory_takes_one_line_to_say(string limit)
    {
        var file = folder.Write("long.yaml", "items:\n" + string.Concat(Enumerable.Repeat("- 1\n", 999_000)));
        var cap = new Dictionary<string, string?> { [limit] = "4000000", ["DOTNET_GCRegionSize"] = "100000" };

        var result = await ChildProcess.RunAsync(ChildProcess.Built("openova-compose"), ["validate", file], cap);

        Assert.Equal(new(1, "", "Out of memory. Give fewer or smaller files, or raise the memory limit.\n"), result);
    }
}
