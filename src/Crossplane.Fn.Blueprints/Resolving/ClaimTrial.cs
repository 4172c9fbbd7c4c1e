using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Validation;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>Finds what every platform would refuse in a claim. What depends on one's Settings is left to validate.</summary>
internal static class ClaimTrial
{
    public static IEnumerable<string> Refusals(JsonObject claim)
    {
        if (claim["kind"].AsText() is not (Api.PostgresDatabase or Api.PostgresqlInstance))
        {
            return [$"kind: must be {Api.PostgresDatabase} or {Api.PostgresqlInstance}"];
        }

        var problems = new List<Problem>();
        var documents = Read("claim", claim, problems).Concat(Read("settings", SettingsThatOffer(claim["spec"]), problems));
        Validator.Check(new Workspace([.. documents], new Destination(), problems), dynadotLayout: null, problems);

        // The Settings repeat the claim's words, and so its faults.
        return problems.Where(problem => problem is { IsWarning: false, Location.File: "claim" }).Select(problem => problem.Text);
    }

    /// <summary>The claim's tier, unless it is one that every platform has.</summary>
    public static string? OwnTierOf(JsonObject claim) =>
        claim.At("spec", "tier").AsText() is { } tier && !Tier.IsBuiltIn(tier) ? tier : null;

    private static IReadOnlyList<Document> Read(string name, JsonObject json, List<Problem> problems) =>
        YamlReader.Read(new TextFile(name, YamlWriter.ToText(json)), problems);

    private static JsonObject SettingsThatOffer(JsonNode? spec)
    {
        var regions = spec.At("placement", "regions").Items().Append(spec.Field("region"))
            .Select(region => region.AsText())
            .OfType<string>()
            .Distinct()
            .Select(region => KeyValuePair.Create(region, (JsonNode?)new JsonObject { ["providerConfig"] = region }));
        return new JsonObject
        {
            ["apiVersion"] = Api.InputVersion,
            ["kind"] = Api.Settings,
            ["postgres"] = new JsonObject
            {
                ["backups"] = new JsonObject { ["destinationPath"] = "s3://any", ["credentialsSecret"] = "any" },
                ["regions"] = new JsonObject(regions),
                ["tiers"] = Offering(spec.Field("tier"), []),
                ["distributions"] =
                    Offering(spec.Field("distribution"), new JsonObject { ["image"] = "any.example/any:{major}" }),
                ["shared"] = new JsonObject { ["extensions"] = spec.Field("extensions")?.DeepClone() },
            },
        };
    }

    private static JsonObject Offering(JsonNode? choice, JsonObject definition) =>
        choice.AsText() is { Length: > 0 } name ? new JsonObject { [name] = definition } : [];
}
