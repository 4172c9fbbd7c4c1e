using System.Globalization;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;
using Crossplane.Fn.Compose.Postgres.Parameters;

namespace Crossplane.Fn.Compose.Postgres.Cnpg;

/// <summary>
/// Recovery pauses for ever at WAL that was written under higher limits than its own. So a database remembers the highest
/// that it has had, as text such as <c>max_connections=300,max_locks_per_transaction=128</c>.
/// </summary>
internal static class RecoveryLimits
{
    public static Dictionary<string, int> Parse(string? text) =>
        Highest((text ?? "").Split(',').Select(pair => pair.Split('=')).Select(pair => (pair[0], pair[^1])));

    public static string? RaisedTo(string? before, IReadOnlyDictionary<string, string> parameters)
    {
        var given = parameters.Select(parameter => (parameter.Key, parameter.Value));
        var limits = Highest(Parse(before).Select(limit => (limit.Key, $"{limit.Value}")).Concat(given));
        return string.Join(',', limits.Select(limit => $"{limit.Key}={limit.Value}").Order(StringComparer.Ordinal)).OrNull();
    }

    /// <summary>The needed limits that the claim itself sets lower.</summary>
    public static IEnumerable<KeyValuePair<string, int>> Unmet(PostgresSpec spec, string? needed)
    {
        var own = Highest(spec.Postgresql?.Parameters?.Select(parameter => (parameter.Key, $"{parameter.Value}")) ?? []);
        return Parse(needed).Where(limit => own.GetValueOrDefault(limit.Key, limit.Value) < limit.Value);
    }

    private static Dictionary<string, int> Highest(IEnumerable<(string Name, string Value)> parameters)
    {
        var highest = new Dictionary<string, int>();
        foreach (var (name, value) in parameters.Select(parameter => (parameter.Name.ToLowerInvariant(), parameter.Value)))
        {
            if (RecoveryParameters.Names.Contains(name) && int.TryParse(value, CultureInfo.InvariantCulture, out var number))
            {
                highest[name] = Math.Max(number, highest.GetValueOrDefault(name));
            }
        }

        return highest;
    }
}
