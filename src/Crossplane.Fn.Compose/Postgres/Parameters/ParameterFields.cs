using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Knows where each parameter is written, in the claim or in its tier, so that a message points at that line.</summary>
internal sealed class ParameterFields(TargetServer server)
{
    private const string Root = "spec.postgresql.parameters";

    private readonly Dictionary<string, string> spellings = [];

    /// <summary>False if the name is there already, in another letter case.</summary>
    public bool Add(string name, string spelling)
    {
        var isNew = !spellings.ContainsKey(name);
        spellings[name] = spelling;
        return isNew;
    }

    public string FieldOf(string name) => IsOfTier(name) ? SettingsField.Of(InTier(name)) : $"{Root}.{SpellingOf(name)}";

    /// <summary>The parameter to report a conflict at, and the message. A tier's parameters fit by themselves.</summary>
    public (string Subject, string Message) Blame(string name, ParameterConflict conflict)
    {
        var subject = conflict.Subject ?? name;
        if (IsOfTier(subject) && conflict.Names.FirstOrDefault(IsOfClaim) is { } own)
        {
            return (own, $"conflicts with the tier's {subject}: {conflict.Message}{SettingsField.See(InTier(subject))}");
        }

        if (conflict.TierField is { } field)
        {
            return (subject, conflict.Message + SettingsField.See($"{server.Tier.Path}.{field}"));
        }

        if (!IsOfTier(subject) && conflict.Names.FirstOrDefault(IsOfTier) is { } rival)
        {
            return (subject, conflict.Message + SettingsField.See(InTier(rival)));
        }

        return (subject, conflict.Message);
    }

    private bool IsOfClaim(string name) => spellings.ContainsKey(name) && !IsOfTier(name);

    // A parameter that nobody sets counts as the tier's if the claim sets none at all, and the tier does.
    private bool IsOfTier(string name) => spellings.TryGetValue(name, out var spelling)
        ? server.FromTier.Contains(spelling)
        : spellings.Count > 0 && spellings.Values.All(server.FromTier.Contains);

    private string InTier(string name) => $"{server.Tier.Path}.clusterPatch.postgresql.parameters.{SpellingOf(name)}";

    private string SpellingOf(string name) => spellings.GetValueOrDefault(name, name);
}
