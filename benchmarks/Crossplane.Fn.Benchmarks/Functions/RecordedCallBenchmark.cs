using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>Functions side by side, on a request that Crossplane sent. Only the step's input is replaced.</summary>
internal static class RecordedCallBenchmark
{
    private const string Recording = "recorded/crossplane/v1.18.5/requests/04-observed-ready.request.bin";

    public static async Task RunAsync(string[] peers, string? peerInput)
    {
        var (ours, theirs) = await RequestsAsync(peerInput);
        await SideBySide.RunAsync(ours, peers, theirs, calls: 10_000);
    }

    public static async Task<(RunFunctionRequest Ours, RunFunctionRequest Theirs)> RequestsAsync(string? peerInput)
    {
        var path = Path.Combine(Environment.GetEnvironmentVariable("UPSTREAM_DATA") ?? "", Recording);
        BenchmarkException.ThrowUnless(File.Exists(path), $"Set UPSTREAM_DATA to the folder that holds {Recording}.");
        var ours = RunFunctionRequest.Parser.ParseFrom(await File.ReadAllBytesAsync(path));
        ours.Input = null;
        var theirs = ours.Clone();
        peerInput ??= Repository.PathOf("benchmarks/inputs/patch-and-transform.yaml");
        theirs.Input = Yaml.Parse(await File.ReadAllTextAsync(peerInput)).ToStruct();
        return (ours, theirs);
    }
}
