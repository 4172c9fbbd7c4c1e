using System.Text.Json;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>A claim's lines of postgresql.conf, held to what PostgreSQL and CloudNativePG can start with.</summary>
internal static class ServerParameters
{
    /// <summary>
    /// The parameters as text, with names in lower case, and with what the tier and the extensions call for. A bad one is
    /// refused for a new server, and held back for one that exists.
    /// </summary>
    public static Dictionary<string, string> Settle(Draft draft, PostgresSpec spec, TargetServer server)
    {
        var implied = new ImpliedParameters(server, spec.ExtensionNames);
        var given = spec.Postgresql?.Parameters?.Where(parameter => PostgresqlOptions.IsSet(parameter.Value)).ToList() ?? [];

        // Most claims set nothing and have just removed nothing. They do not pay for the catalogue.
        if (given.Count == 0)
        {
            var plain = implied.AddTo(new Dictionary<string, string>());
            if (KeepsAll(plain, implied.Present))
            {
                return plain;
            }
        }

        var selection = new ParameterSelection(draft, server, implied);
        foreach (var (name, value) in given.OrderBy(parameter => parameter.Key, StringComparer.Ordinal))
        {
            selection.Ask(name, TextOf(value));
        }

        return selection.Finish();
    }

    // shared_buffers is left out of this, because it follows the tier.
    private static bool KeepsAll(Dictionary<string, string> next, IReadOnlyDictionary<string, string> present) =>
        present.All(had => had.Key == "shared_buffers" || next.GetValueOrDefault(had.Key) == had.Value);

    // YAML reads an unquoted on or off as a boolean.
    private static string? TextOf(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString(),
        JsonValueKind.Number when Math.Abs(value.GetDouble()) <= ValueView.MaxExactInteger => value.GetRawText(),
        JsonValueKind.True => "on",
        JsonValueKind.False => "off",
        _ => null,
    };
}
