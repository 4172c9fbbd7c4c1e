using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Postgres.Rules;
using CsCheck;

namespace Crossplane.Fn.Compose.Tests.Postgres;

public sealed class PropertyTests
{
    private const string Password = "s3cr3t-in-no-spec";

    private static readonly string[] FixedFields =
        ["storage/storageClass", "storageClass", "bootstrap/initdb/database", "bootstrap/recovery/database"];

    private static readonly JsonNode StatusSchema =
        Yaml.Parse(File.ReadAllText(Repository.PathOf("package/apis/postgres.yaml")))
            .At("schema/openAPIV3Schema/properties/status")!;

    private static readonly Gen<(string Spec, string Name, bool IsNamespaced)> AnyClaim = Gen.Select(
        Claims.Valid,
        Claims.Name,
        Gen.Bool);

    [Fact]
    [NeedsUpstreamData]
    public void Any_valid_claim_renders_objects_that_the_upstream_schemas_accept() => Seeded.Each(AnyClaim, 150, claim =>
    {
        var world = WorldOf(claim);
        foreach (var answer in new[] { world.Ask(), world.Settle() })
        {
            Assert.NotEmpty(answer.Keys);
            Assert.All(answer.Keys, key => UpstreamSchemas.Check(answer[key]));
        }
    });

    [Fact]
    public void Any_valid_claim_becomes_ready_with_labels_valid_names_and_no_password_in_sight() =>
        Seeded.Each(AnyClaim, 100, claim =>
    {
        var world = WorldOf(claim);
        Assert.Empty(world.Ask().Refusals);

        var answer = world.Settle();

        Assert.Empty(answer.Refusals);
        Assert.True(answer.IsReady, answer.Condition("DatabaseReady").Message);
        Assert.Equal(Password, answer.Connection["password"]);
        Assert.Empty(StrictSchemas.FindFaults(answer.Status, StatusSchema));
        Assert.DoesNotContain(Password, answer.StatusWithConditions.ToJsonString());
        foreach (var resource in answer.Response.Resources.Values.Where(resource => resource.Kind != "Secret"))
        {
            Assert.Matches("^[a-z]([a-z0-9-]{0,61}[a-z0-9])?$", resource.Name);
            Assert.Equal(claim.IsNamespaced ? "team-a" : null, resource.Namespace);
            Assert.Equal(claim.Name, resource.Label("app.kubernetes.io/instance"));
            Assert.DoesNotContain(Password, resource.Body.ToJsonNode()!.ToJsonString());
        }

        Assert.Matches("^([a-z][a-z0-9-]{0,40})?$", $"{answer.Status["cluster"]}");
    });

    [Fact]
    public void No_sequence_of_edits_and_blips_loses_data()
    {
        // The providers get 0, 1 or 2 turns after an edit, so that edits also meet changes that are half done.
        var edits = Gen.Select(Claims.Valid, Gen.Int[0, 2], Gen.Int[0, 9]).Array[8];
        var applied = 0;
        Seeded.Each(Gen.Select(AnyClaim, edits), 200, run =>
        {
            var world = WorldOf(run.Item1).Settled();
            foreach (var (spec, turns, blip) in run.Item2)
            {
                world.Spec = spec;
                world.Settings = World.Platform.Insert(1, $"defaultVersion: {14 + (blip % 5)}, ");
                world.Composed.Values.ElementAtOrDefault(blip)?.Remove("status");
                applied += world.Apply().Response.IsFatal ? 0 : 1;
                for (var turn = 0; turn < turns; turn++)
                {
                    var before = world.Providers.Things.ToDictionary(thing => thing.Key, thing => thing.Value.DeepClone());
                    world.Step();
                    AssertNothingLost(before, world);
                }

                Assert.All(DataKeys(world), key => Assert.Contains(key, world.Composed.Keys));
            }
        });

        Assert.InRange(applied, 300, 1500);
    }

    private static IEnumerable<string> DataKeys(World world) => world.Providers.Things.Keys
        .Select(id => id.Split('/')[1] switch
        {
            "Cluster" => "cluster",
            "Postgres" => "cozystack",
            "Role" => "shared-database",
            _ => null,
        })
        .OfType<string>();

    private static void AssertNothingLost(Dictionary<string, JsonNode> before, World world)
    {
        foreach (var (id, old) in before.Where(thing => thing.Key.Split('/')[1] is "Cluster" or "Postgres" or "Role"))
        {
            var (was, now) = (old["spec"], Assert.Contains(id, world.Providers.Things)["spec"]);
            Assert.False(SizeOf(now) < SizeOf(was));
            foreach (var path in FixedFields)
            {
                Assert.Equal($"{was.At(path)}", $"{now.At(path)}");
            }

            Assert.Equal(was?["databases"]?.AsObject().Single().Key, now?["databases"]?.AsObject().Single().Key);
            var (from, to) = ($"{was?["imageName"] ?? was?["version"]}", $"{now?["imageName"] ?? now?["version"]}");
            Assert.True(from == to || to.Contains("18"), $"{from} became {to}, and only 18 is ever confirmed");
        }

        Assert.InRange(
            world.Providers.Clusters.Count(
                cluster => $"{cluster.At("spec/replica/self")}" == $"{cluster.At("spec/replica/primary")}"),
            0,
            1);
    }

    private static decimal? SizeOf(JsonNode? spec) => Quantity.Parse($"{spec.At("storage/size") ?? spec?["size"]}");

    private static World WorldOf((string Spec, string Name, bool IsNamespaced) claim)
    {
        var providers = new Providers { Password = Password };
        providers.Secrets["mine"] = new()
        {
            ["username"] = $"{Yaml.Parse(claim.Spec)["database"] ?? "app"}",
            ["password"] = Password,
            ["url"] = $"postgres://a:{Password}@db.example/a",
        };
        return new World(claim.Spec, World.Platform)
        {
            Name = claim.Name,
            IsNamespaced = claim.IsNamespaced,
            Providers = providers,
        };
    }
}
