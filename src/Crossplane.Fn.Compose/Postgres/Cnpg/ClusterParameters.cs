using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Lays a claim's parameters over those of its tier's patch and those that its restore needed.</summary>
internal static class ClusterParameters
{
    public static Dictionary<string, string> Settle(Draft draft, PostgresSpec spec, Origin origin, TargetServer server)
    {
        var own = spec.Postgresql?.Parameters ?? new Dictionary<string, JsonElement>();
        var layers = new Dictionary<string, JsonElement>(OfTier(draft, spec, server), StringComparer.OrdinalIgnoreCase);
        foreach (var (name, least) in RecoveryLimits.Parse(origin.InheritedParameters))
        {
            var isEnough = int.TryParse($"{layers.GetValueOrDefault(name)}", out var given) && given >= least;
            layers[name] = isEnough ? layers[name] : JsonElement.Parse($"{least}");
        }

        var chosen = own.Where(parameter => $"{parameter.Value}" != "default" || !layers.ContainsKey(parameter.Key)).ToList();
        chosen.ForEach(parameter => layers.Remove(parameter.Key));
        return ServerParameters.Settle(draft, spec with { Postgresql = new(layers.Concat(chosen).ToDictionary()) }, server);
    }

    /// <summary>The patch without its parameters, which have to pass the same checks as a claim's.</summary>
    public static JsonObject? RestOf(JsonObject? patch)
    {
        var rest = patch?.DeepClone().AsObject();
        (rest?["postgresql"] as JsonObject)?.Remove("parameters");
        return rest;
    }

    // They are judged by themselves first, so that a fault is laid at the platform's door and not at the claim's.
    private static Dictionary<string, JsonElement> OfTier(Draft draft, PostgresSpec spec, TargetServer server)
    {
        if ((server.Tier.ClusterPatch?["postgresql"] as JsonObject)?["parameters"] is not JsonObject patched)
        {
            return [];
        }

        var parameters = patched.Where(parameter => parameter.Value is not null)
            .DistinctBy(parameter => parameter.Key, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(parameter => parameter.Key, parameter => JsonElement.Parse(parameter.Value!.ToJsonString()));
        var trial = new Draft(draft.Request);
        ServerParameters.Settle(trial, new PostgresSpec(Postgresql: new(parameters)), server with { Current = null });
        foreach (var refusal in trial.Refusals)
        {
            var name = refusal.Field[ParameterSelection.Root.Length..];
            draft.Refuse($"input.postgres.tiers.{spec.Tier}.clusterPatch.postgresql.parameters{name}", refusal.Message);
        }

        return trial.Refusals is [] ? parameters : [];
    }
}
