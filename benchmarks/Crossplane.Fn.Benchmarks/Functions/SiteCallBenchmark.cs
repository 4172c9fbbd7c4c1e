using System.Text.Json.Nodes;
using Crossplane.Fn.Protocol;
using Google.Protobuf;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>The Composition of examples/site, once it is ready, beside the same one for function-patch-and-transform.</summary>
internal static class SiteCallBenchmark
{
    public static async Task RunAsync(string[] peers)
    {
        var converted = await InstalledTool.RunAsync(
            ChildProcess.Built("openova-compose"), ["convert", Repository.PathOf("examples/site")]);
        var objects = Yaml.ParseAll(await File.ReadAllTextAsync(Repository.PathOf("benchmarks/inputs/live-site.yaml")));
        var ours = new RunFunctionRequest
        {
            Input = Yaml.Parse(converted)["spec"]!["pipeline"]![0]!["input"]!.ToStruct(),
            Observed = new State { Composite = new Protocol.Resource { Resource_ = objects[0].ToStruct() } },
        };
        foreach (var composed in objects.Skip(1))
        {
            var key = $"{composed["metadata"]!["annotations"]!["crossplane.io/composition-resource-name"]}";
            ours.Observed.Resources[key] = new Protocol.Resource { Resource_ = composed.ToStruct() };
        }

        ours.Observed.Resources["db"].ConnectionDetails["url"] = ByteString.CopyFromUtf8("postgresql://app:pw@db.example/app");
        var theirs = ours.Clone();
        var peerInput = await File.ReadAllTextAsync(Repository.PathOf("benchmarks/inputs/site-patch-and-transform.yaml"));
        theirs.Input = Yaml.Parse(peerInput).ToStruct();

        await CheckSameWorkAsync(ours, peers, theirs);
        await SideBySide.RunAsync(ours, peers, theirs, calls: 2_000);
    }

    private static async Task CheckSameWorkAsync(RunFunctionRequest ours, string[] peers, RunFunctionRequest theirs)
    {
        using var function = await FunctionUnderLoad.StartOursAsync();
        var expected = OutcomeOf(await function.AnswerAsync(ours));
        foreach (var path in peers)
        {
            using var peer = await FunctionUnderLoad.OpenAsync(path);
            var actual = OutcomeOf(await peer.AnswerAsync(theirs));
            BenchmarkException.ThrowUnless(
                JsonNode.DeepEquals(expected, actual),
                $"{peer.Name} composes {actual.ToJsonString()}, not {expected.ToJsonString()}.");
        }
    }

    private static JsonObject OutcomeOf(RunFunctionResponse response)
    {
        var outcome = new JsonObject
        {
            ["url"] = $"{response.Desired.Composite.Resource_.ToJson()["status"]?["url"]}",
            ["secret"] = response.Desired.Composite.ConnectionDetails.GetValueOrDefault("databaseUrl")?.ToStringUtf8(),
        };
        foreach (var (key, resource) in response.Desired.Resources)
        {
            outcome[$"{key} {resource.Ready}"] = resource.Resource_.ToJson()["spec"]?.DeepClone();
        }

        return outcome;
    }
}
