using System.Text.Json.Nodes;
using Crossplane.Fn.Protocol;
using Crossplane.Fn.Testing.Kubernetes;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Crossplane.Fn.Benchmarks.Functions;

/// <summary>
/// The request for examples/production once its database runs. What the function composes comes back as a cluster would
/// show it: with defaults, statuses and managedFields, and each wrapped object a second time under atProvider.
/// </summary>
internal static class SettledDatabase
{
    private const int Reconciles = 5;
    private const string Time = "2026-05-01T10:00:00Z";

    public static async Task<RunFunctionRequest> RequestAsync(FunctionUnderLoad function)
    {
        var composite = ReadYaml("examples/production/expected-claims.txt");
        var request = new RunFunctionRequest
        {
            Input = ReadYaml("examples/production/settings.yaml").ToStruct(),
            Observed = new State { Composite = new Resource { Resource_ = Stored(composite, "crossplane").ToStruct() } },
        };
        for (var reconcile = 0; reconcile < Reconciles; reconcile++)
        {
            foreach (var (key, desired) in (await function.AnswerAsync(request)).Desired.Resources)
            {
                request.Observed.Resources[key] = Observe(desired.Resource_.ToJson());
            }
        }

        return request;
    }

    public static bool IsReady(RunFunctionResponse response) => response.Desired.Composite.Ready == Ready.True;

    /// <summary>A copy whose live Cluster has grown, step by step, until the request is so many times as large.</summary>
    public static RunFunctionRequest Grown(this RunFunctionRequest request, int times, Action<Struct> grow)
    {
        var grown = request.Clone();
        var cluster = grown.Observed.Resources["cluster"].Resource_.At("status", "atProvider", "manifest");
        var wanted = request.CalculateSize() * times;
        while (grown.CalculateSize() < wanted)
        {
            grow(cluster);
        }

        return grown;
    }

    /// <summary>Growth that the function can skip.</summary>
    public static void AddManager(Struct cluster)
    {
        var managers = cluster.At("metadata").Fields["managedFields"].ListValue.Values;
        managers.Add(managers[0].Clone());
    }

    /// <summary>Growth that the function decodes, every byte of it.</summary>
    public static void AddParameters(Struct cluster)
    {
        var parameters = cluster.At("spec", "postgresql", "parameters").Fields;
        foreach (var index in Enumerable.Range(parameters.Count, 100))
        {
            parameters[$"application.setting_{index}"] = Value.ForString($"the value of setting {index}");
        }
    }

    private static Struct At(this Struct root, params string[] path) =>
        path.Aggregate(root, (parent, name) => parent.Fields[name].StructValue);

    private static JsonObject ReadYaml(string path) => Yaml.ParseAll(File.ReadAllText(Repository.PathOf(path)))[0].AsObject();

    private static Resource Observe(JsonObject wrapper)
    {
        var live = wrapper["spec"]!["forProvider"]!["manifest"]!.DeepClone().AsObject();
        if ((string?)live["kind"] == "Cluster")
        {
            live.With(File.ReadAllText(Repository.PathOf("benchmarks/inputs/live-cluster.yaml")));
        }

        wrapper.With($$"""
            status:
              conditions:
                - {type: Synced, status: "True", reason: ReconcileSuccess, lastTransitionTime: "{{Time}}"}
                - {type: Ready, status: "True", reason: Available, lastTransitionTime: "{{Time}}"}
            """);
        wrapper["status"]!["atProvider"] = new JsonObject { ["manifest"] = Stored(live, "provider-kubernetes") };
        var observed = new Resource { Resource_ = Stored(wrapper, "apiextensions.crossplane.io/composed").ToStruct() };
        foreach (var detail in wrapper["spec"]!["connectionDetails"]?.AsArray() ?? [])
        {
            var key = (string)detail!["toConnectionSecretKey"]!;
            observed.ConnectionDetails[key] = ByteString.CopyFromUtf8(DetailOf(key));
        }

        return observed;
    }

    private static string DetailOf(string key) => key switch
    {
        "username" => "orders",
        "version" => "4101",
        "ca.crt" => new string('x', 600),
        _ => new string('x', 64),
    };

    /// <summary>Adds the metadata that the API server does.</summary>
    private static JsonObject Stored(JsonObject item, string manager)
    {
        var fields = FieldsOf(item);
        item.With($"metadata: {{uid: {Guid.Empty}, generation: 1, resourceVersion: '4711', creationTimestamp: '{Time}'}}");
        item["metadata"]!["managedFields"] = new JsonArray(new JsonObject
        {
            ["apiVersion"] = item["apiVersion"]!.DeepClone(),
            ["fieldsType"] = "FieldsV1",
            ["fieldsV1"] = fields,
            ["manager"] = manager,
            ["operation"] = "Apply",
            ["time"] = Time,
        });
        return item;
    }

    // An embedded manifest has no schema, so it is owned as a whole.
    private static JsonObject FieldsOf(JsonNode? node) => new((node as JsonObject ?? []).Select(field =>
        KeyValuePair.Create<string, JsonNode?>($"f:{field.Key}", FieldsOf(field.Key == "manifest" ? null : field.Value))));
}
