using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>Judges the parameters of a tier's patch by themselves, so that no claim is blamed for a fault in them.</summary>
internal static class TierParameters
{
    /// <summary>Null if they are refused.</summary>
    public static Dictionary<string, JsonElement>? Settle(Draft draft, PostgresSpec spec, int defaultVersion, TargetServer server)
    {
        if ((server.Tier.ClusterPatch?["postgresql"] as JsonObject)?["parameters"] is not JsonObject patched)
        {
            return [];
        }

        var parameters = patched.Where(parameter => parameter.Value is not null)
            .DistinctBy(parameter => parameter.Key, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(parameter => parameter.Key, parameter => JsonElement.Parse(parameter.Value!.ToJsonString()));
        var faults = FaultsOn(server.Version);
        if (faults is [])
        {
            return parameters;
        }

        // A fault that the default version has too is reported with that version's message, so every claim shows the same one.
        var onDefault = FaultsOn(defaultVersion);
        foreach (var fault in faults)
        {
            var general = onDefault.FirstOrDefault(other => other.Field == fault.Field);
            if (general is null && spec.Version == server.Version)
            {
                var setting = fault.Field["input.".Length..];
                draft.Refuse("spec.version", $"conflicts with {setting} in the platform's Settings, which {fault.Message}");
            }
            else
            {
                draft.Refuse(fault.Field, (general ?? fault).Message);
            }
        }

        return null;

        IReadOnlyList<Refusal> FaultsOn(int version)
        {
            var trial = new Draft(draft.Request);
            var fresh = server with { Version = version, Current = null, FromTier = parameters.Keys, HasDefaultVersion = false };
            ServerParameters.Settle(trial, new PostgresSpec(Postgresql: new(parameters)), fresh);
            return trial.Refusals;
        }
    }
}
