using System.Text;
using System.Text.Json.Nodes;

namespace Crossplane.Fn.Compose.Tests.Released;

/// <summary>
/// A claim that is live under a release meets this function. Each file holds what that release composed for a claim once it
/// was ready. Never edit one: a later release gets a folder of its own.
/// </summary>
public sealed class ReleasedClaimTests
{
    private static readonly string Folder = Repository.PathOf("tests/Crossplane.Fn.Compose.Tests/Released");

    public static TheoryData<string> Files =>
    [
        .. Directory.GetFiles(Folder, "*.json", SearchOption.AllDirectories).Select(file => Path.GetRelativePath(Folder, file)),
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public void It_keeps_its_keys_names_fixed_fields_and_connection_at_every_step(string file)
    {
        var released = JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, file)))!;
        var composed = released["composed"]!.AsObject();
        var world = LiveUnder(released, isNamespaced: file.Contains("namespaced", StringComparison.Ordinal));

        for (var round = 0; round < 4; round++)
        {
            var answer = world.Step();

            Assert.Empty(answer.Refusals);
            Assert.True(answer.IsReady, answer.Response.Conditions[^1].Message);
            Assert.All(composed, before => FixedFields.AssertKept(before.Value!, answer[before.Key]));
            Assert.All(
                released["connection"]!.AsObject(),
                before => Assert.Equal(Corrected(file, $"{before.Value}"), answer.Connection[before.Key]));
        }

        Assert.Empty(world.Providers.Operator.Restarts);
    }

    // That release gave Cozystack's Services a domain under which they do not resolve.
    private static string Corrected(string file, string value) => file.StartsWith("ce94f51/cozystack", StringComparison.Ordinal)
        ? value.Replace("svc.cluster.local", "svc.cozy.local")
        : value;

    private static World LiveUnder(JsonNode released, bool isNamespaced)
    {
        var world = new World(released["spec"]!.ToJsonString(), released["settings"]!.ToJsonString())
        {
            Kind = $"{released["kind"]}",
            IsNamespaced = isNamespaced,
        };
        world.Providers.Secrets["login"] = new() { ["username"] = "shop", ["password"] = "own-password" };
        foreach (var (key, resource) in released["composed"]!.AsObject())
        {
            world.Composed[key] = resource!.DeepClone().AsObject();
        }

        for (var turn = 0; turn < 3; turn++)
        {
            world.Composed.Values.ToList().ForEach(world.Providers.Reconcile);
        }

        var connection = released["connection"]!.AsObject();
        var status = $"status: {{host: '{connection["host"]}', conditions: [{{type: DatabaseReady, status: 'True'}}]}}";
        world.Composite = Resource.From(Yaml.Parse(status).AsObject()) with
        {
            ConnectionDetails = (isNamespaced ? [] : connection)
                .ToDictionary(detail => detail.Key, detail => (ReadOnlyMemory<byte>)Encoding.UTF8.GetBytes($"{detail.Value}")),
        };
        return world;
    }
}
