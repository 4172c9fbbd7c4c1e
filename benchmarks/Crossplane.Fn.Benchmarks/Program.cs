using System.CommandLine;
using Crossplane.Fn.Benchmarks;
using Crossplane.Fn.Benchmarks.Functions;
using Crossplane.Fn.Benchmarks.Pool;

string[] all = ["function", "start", "site", "database", "postgres", "cli", "dynadot", "api", "controller"];
var parts = new Argument<string[]>("parts") { Description = "What to measure.", DefaultValueFactory = _ => all }
    .AcceptOnlyFromAmong(all);
var functions = new Option<string[]>("--function")
{
    Description = "Another function: a program to start, or the address of one that serves cleartext. May be repeated.",
    HelpName = "PATH|HOST:PORT",
};
var input = new Option<FileInfo>("--input")
{
    Description = "The step's input for the other functions. [default: one for function-patch-and-transform]",
    HelpName = "YAML",
}.AcceptExistingOnly();
var baselines = new Option<string[]>("--baseline")
{
    Description = "Another build of function-compose, such as the last release, for the part database. May be repeated.",
    HelpName = "PATH",
};
var poolService = new Option<FileInfo>("--pool-service")
{
    Description = "Another program that serves the pool API, such as pool-domain-manager.",
    HelpName = "PATH",
}.AcceptExistingOnly();
var allocations = new Option<int[]>("--allocations")
{
    Description = "How many PoolAllocations the controller gets. May be repeated.",
    HelpName = "COUNT",
    DefaultValueFactory = _ => [1_000, 10_000],
};

var command = new RootCommand("Measures the published programs, and their peers, on loopback.")
{
    parts, functions, input, baselines, poolService, allocations,
};
command.SetAction(async (parsed, _) =>
{
    Console.WriteLine(Machine.Describe());
    var status = 0;
    foreach (var part in parsed.GetRequiredValue(parts))
    {
        Console.WriteLine($"\n## {part} (load average {Machine.LoadAverage()} at the start)\n");
        try
        {
            await MeasureAsync(part, parsed);
        }
        catch (BenchmarkException error)
        {
            await Console.Error.WriteLineAsync($"Not measured: {error.Message}");
            status = 1;
        }
    }

    return status;
});
return await command.Parse(args).InvokeAsync();

Task MeasureAsync(string part, ParseResult parsed) => part switch
{
    "function" => RecordedCallBenchmark.RunAsync(parsed.GetValue(functions) ?? [], parsed.GetValue(input)?.FullName),
    "start" => StartBenchmark.RunAsync(parsed.GetValue(functions) ?? [], parsed.GetValue(input)?.FullName),
    "site" => SiteCallBenchmark.RunAsync(parsed.GetValue(functions) ?? []),
    "database" => DatabaseCallBenchmark.RunAsync(parsed.GetValue(baselines) ?? []),
    "postgres" => PostgresCallBenchmark.RunAsync(),
    "cli" => CliBenchmark.RunAsync(),
    "dynadot" => DynadotBenchmark.RunAsync(),
    "api" => ApiBenchmark.RunAsync(parsed.GetValue(poolService)?.FullName),
    _ => ControllerBenchmark.RunAsync(parsed.GetRequiredValue(allocations)),
};
