using Crossplane.Fn.Compose.Postgres.Rules;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The parameters that a server gets though its claim does not set them.</summary>
internal sealed class ImpliedParameters(TargetServer server, IReadOnlyList<string> extensions)
{
    /// <summary>What the server has now, without what the operator has added to it.</summary>
    public IReadOnlyDictionary<string, string> Present { get; } = WithoutOperators(server.Current);

    public Dictionary<string, string> AddTo(IReadOnlyDictionary<string, string> chosen)
    {
        var parameters = new Dictionary<string, string>(chosen);
        var quarterOfMemory = Quantity.Parse(server.Tier.Memory) / 4 / Quantity.Mebibyte;
        parameters.TryAdd("shared_buffers", $"{(long)(quarterOfMemory ?? 128)}MB");

        // The operator preloads these libraries when one of their parameters is set. The values are their defaults.
        if (extensions.Contains("pg_stat_statements"))
        {
            parameters.TryAdd("pg_stat_statements.track", "top");
        }

        if (extensions.Contains("pgaudit"))
        {
            parameters.TryAdd("pgaudit.log", "none");
        }

        // The operator lowers a recovery parameter in a safe order only if the Cluster names it. Otherwise a replica starts
        // with less than its WAL needs, and fails again and again.
        var unwanted = Present.Keys.Where(name => !parameters.ContainsKey(name)).ToList();
        foreach (var name in unwanted.Where(name => !server.CanOmit || RecoveryParameters.Names.Contains(name)))
        {
            if (DefaultOf(name) is { } text)
            {
                parameters[name] = text;
            }
        }

        return parameters;
    }

    // A setting of the claim's own has no default. Empty is what RESET makes of it.
    private string? DefaultOf(string name) =>
        ParameterDefaults.Of(name, server.Version)
        ?? (name.Contains('.', StringComparison.Ordinal) && ParameterRules.Judge(name, "", server).Fault is null ? "" : null);

    // A Cluster that is new or taken back is known as the operator's webhook left it, with the operator's own parameters and
    // its defaults. Nobody asked for those.
    private static Dictionary<string, string> WithoutOperators(IReadOnlyDictionary<string, string>? current)
    {
        var isDefaulted = current?.Keys.Any(OperatorRules.Owns) == true;
        return (current ?? new Dictionary<string, string>())
            .Select(parameter => KeyValuePair.Create(parameter.Key.ToLowerInvariant(), parameter.Value))
            .Where(parameter => !OperatorRules.Owns(parameter.Key))
            .Where(parameter => !isDefaulted || parameter.Value != ParameterDefaults.OfOperator(parameter.Key))
            .OrderBy(parameter => parameter.Key, StringComparer.Ordinal)
            .DistinctBy(parameter => parameter.Key)
            .ToDictionary();
    }
}
