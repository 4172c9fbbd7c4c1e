using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Lays a claim's parameters over those of its tier's patch and those that its restore needed.</summary>
internal static class ClusterParameters
{
    public static Dictionary<string, string> Settle(
        Draft draft, PostgresSpec spec, PostgresSettings settings, Origin origin, TargetServer server)
    {
        // Without the tier's parameters, those of the claim that build on them would seem wrong.
        if (TierParameters.Settle(draft, spec, settings.DefaultVersion, server) is not { } ofTier)
        {
            return [];
        }

        var lower = WithInheritedLimits(ofTier, origin);

        // Where the claim says default, the lower value stays.
        var own = (spec.Postgresql?.Parameters?.ToList() ?? [])
            .FindAll(parameter => PostgresqlOptions.IsSet(parameter.Value) || !lower.ContainsKey(parameter.Key));
        own.ForEach(parameter => lower.Remove(parameter.Key));

        bool IsStillOfTier(string name) => lower.TryGetValue(name, out var value) && $"{value}" == $"{ofTier[name]}";
        return ServerParameters.Settle(
            draft,
            spec with { Postgresql = new(lower.Concat(own).ToDictionary()) },
            server with { FromTier = [.. ofTier.Keys.Where(IsStillOfTier)] });
    }

    /// <summary>The patch without its parameters, which have to pass the same checks as a claim's.</summary>
    public static JsonObject? RestOf(JsonObject? patch)
    {
        var rest = patch?.DeepClone().AsObject();
        (rest?["postgresql"] as JsonObject)?.Remove("parameters");
        return rest;
    }

    private static Dictionary<string, JsonElement> WithInheritedLimits(Dictionary<string, JsonElement> ofTier, Origin origin)
    {
        var parameters = new Dictionary<string, JsonElement>(ofTier, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, least) in RecoveryLimits.Parse(origin.InheritedParameters))
        {
            var isEnough = int.TryParse($"{parameters.GetValueOrDefault(name)}", out var given) && given >= least;
            if (!isEnough)
            {
                parameters[name] = JsonElement.Parse($"{least}");
            }
        }

        return parameters;
    }
}
