namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>The call for a ready database, beside other builds of function-compose. Each observes what it composes.</summary>
internal static class DatabaseCallBenchmark
{
    public static async Task RunAsync(string[] baselines)
    {
        var entries = new List<Entry> { await EntryAsync("This build", program: null) };
        foreach (var baseline in baselines)
        {
            entries.Add(await EntryAsync(baseline, Path.GetFullPath(baseline)));
        }

        await SideBySide.RunAsync(entries, calls: 3_000);
    }

    private static async Task<Entry> EntryAsync(string name, string? program)
    {
        using var function = await FunctionUnderLoad.StartOursAsync(program);
        var request = await SettledDatabase.RequestAsync(function);
        BenchmarkException.ThrowUnless(SettledDatabase.IsReady(await function.AnswerAsync(request)), $"{name}: not ready.");
        var title = $"{name}, {request.Observed.Resources.Count} resources in {request.CalculateSize() / 1024.0:N0} KiB";
        return new Entry(title, () => FunctionUnderLoad.StartOursAsync(program), request);
    }
}
