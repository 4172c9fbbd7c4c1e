using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Google.Protobuf;
using Struct = Google.Protobuf.WellKnownTypes.Struct;
using Value = Google.Protobuf.WellKnownTypes.Value;

namespace Crossplane.Fn.Compose.Tests;

/// <summary>What Crossplane needs of any function so that it neither deletes, duplicates nor spins.</summary>
public sealed class StabilityTests
{
    private const string Everything =
        "{extensions: [vector], pooler: {enabled: true}, postgresql: {parameters: {app.a: 1, app.b: 2}}}";

    [Fact]
    public void Keys_and_names_are_those_of_the_first_release()
    {
        var standby = "{extensions: [vector], pooler: {enabled: true}, monitoring: {enabled: true}, "
            + "placement: {mode: active-hotstandby, regions: [fsn, hel]}}";
        var pool = "{parameters: {poolDomain: pool.example, subdomain: a, sovereignFQDN: a, loadBalancerIP: 192.0.2.1}}";
        var names = new List<string>();
        foreach (var isNamespaced in new[] { false, true })
        {
            World[] worlds =
            [
                new(standby, World.Platform) { IsNamespaced = isNamespaced },
                new("{backend: shared, extensions: [citext]}") { IsNamespaced = isNamespaced },
                new("{backend: cozystack}") { IsNamespaced = isNamespaced, Kind = Api.PostgresqlInstance },
                new("{backend: external, external: {secretName: login}}") { IsNamespaced = isNamespaced },
                new(pool) { IsNamespaced = isNamespaced, Kind = Api.DynadotPoolAllocation },
            ];
            names.AddRange(
                worlds.Select(world => world.Settle())
                    .SelectMany(answer => answer.Keys.Select(key => NamesOf(key, answer[key]))));
        }

        // Never update this file: a name that changes is a database that is deleted. Lines may only be added.
        var released = File.ReadAllLines(Repository.PathOf("tests/Crossplane.Fn.Compose.Tests/released-names.txt"));
        Assert.Equal(released, names.Where(released.Contains));
    }

    [Fact]
    public void A_restored_claim_gets_the_same_names_from_its_new_xr()
    {
        var world = new World(Everything);
        var before = world.Ask();

        world.DeleteClaim();

        Assert.Equal(
            before.Keys.Select(key => NamesOf(key, before[key])),
            before.Keys.Select(key => NamesOf(key, world.Ask()[key])));
    }

    [Fact]
    public void Names_that_read_alike_or_are_cut_alike_stay_apart()
    {
        var longName = new string('n', 62);
        Claim[] claims =
        [
            new(Api.PostgresDatabase, "a-b", "c", false), new(Api.PostgresDatabase, "a", "b-c", false),
            new(Api.PostgresDatabase, "a", "b.c", false), new(Api.PostgresqlInstance, "a", "b-c", false),
            new(Api.PostgresDatabase, "a", longName + "1", false), new(Api.PostgresDatabase, "a", longName + "2", false),
        ];

        Assert.Distinct(claims.Select(claim => Names.OfResource(claim, "cluster")));
        Assert.Distinct(claims.Select(Names.OfServer));
    }

    [Fact]
    public void The_response_depends_neither_on_the_order_of_maps_nor_on_being_fed_back()
    {
        var world = new World(Everything, World.Platform).Settled();
        var request = world.Request();
        var expected = ComposeFunction.Run(request);

        var reversed = ComposeFunction.Run(request with
        {
            Composite = Reversed(request.Composite),
            Observed = request.Observed.Reverse().ToDictionary(observed => observed.Key, observed => Reversed(observed.Value)),
        });

        Assert.Equal(expected.Serialize().ToArray(), reversed.Serialize().ToArray());
        Assert.Equal(expected.Serialize().ToArray(), world.Settle().Response.Serialize().ToArray());
        Assert.True(expected.Ttl > TimeSpan.Zero);
        Assert.Empty(expected.Results);
    }

    [Fact]
    public void Resources_that_lose_their_status_stay_desired()
    {
        var world = new World(Everything, World.Platform).Settled();
        var keys = world.Ask().Keys;

        world.Composed.Values.ToList().ForEach(composed => composed.Remove("status"));
        world.Providers.ForgetDetails();

        Assert.Equal(keys, world.Ask().Keys);
    }

    [Fact]
    public void Nothing_of_the_servers_own_is_copied_from_observed_to_desired()
    {
        var world = new World(Everything) { IsNamespaced = true }.Settled();
        foreach (var metadata in world.Composed.Values.Append(world.Seen("cluster")).Select(composed => composed["metadata"]!))
        {
            (metadata["uid"], metadata["resourceVersion"], metadata["managedFields"]) = ("u", "7", new JsonArray());
        }

        var answer = world.Ask();

        Assert.All(
            answer.Keys,
            key => Assert.DoesNotMatch("\"(uid|resourceVersion|managedFields|status)\"", answer[key].ToJsonString()));
    }

    [Fact]
    public void An_earlier_steps_unready_resource_is_not_overridden()
    {
        var request = new World()
            .Settled()
            .Request() with
        { Desired = new Dictionary<string, Resource> { ["earlier"] = Resource.Empty } };

        Assert.Null(ComposeFunction.Run(request).Composite.Ready);
    }

    [Fact]
    public void The_functions_fallbacks_agree_with_the_schemas_defaults()
    {
        var request = new World().Request();
        var bare = default(ValueView).With("claimRef", request.Composite.Spec["claimRef"]);

        var undefaulted = ComposeFunction.Run(
            request with { Composite = new Resource(request.Composite.Body.With("spec", bare)) });

        Assert.Equal(ComposeFunction.Run(request).Serialize().ToArray(), undefaulted.Serialize().ToArray());
    }

    private static string NamesOf(string key, JsonNode resource)
    {
        var external = resource.At("spec/forProvider/manifest/metadata/name")
            ?? resource.At("metadata/annotations")?["crossplane.io/external-name"];
        return $"{key} {resource.At("metadata/name")} {external}".TrimEnd();
    }

    // Our own writer sorts fields, so Google's is used. A Value's struct and a request's context are both field 5.
    private static Resource Reversed(Resource resource)
    {
        var wire = Struct.Parser.ParseJson(Reversed(resource.Body.ToJsonNode())!.ToJsonString());
        var input = new Value { StructValue = wire }.ToByteArray();
        return resource with { Body = FunctionRequest.Parse(input).Context };
    }

    private static JsonNode? Reversed(JsonNode? node) => node is JsonObject map
        ? new JsonObject(map.Reverse().Select(entry => KeyValuePair.Create(entry.Key, Reversed(entry.Value))))
        : node?.DeepClone();
}
