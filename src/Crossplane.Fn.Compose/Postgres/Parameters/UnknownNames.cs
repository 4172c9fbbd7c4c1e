using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>Says what may have been meant by a name that a version does not have.</summary>
internal static class UnknownNames
{
    public static string Describe(string name, int version, bool isDefaultVersion = false)
    {
        var unknown = $"is not a parameter of PostgreSQL {version}";
        if (ParameterCatalogue.InAnyVersion(name) is [var first, ..] rows)
        {
            var versions = first.From > version ? $"{first.From} and later" : $"{rows[^1].To} and earlier";
            return $"{unknown}, only of {versions}; remove it" + (isDefaultVersion ? SettingsField.See("defaultVersion") : "");
        }

        var settable = ParameterCatalogue.Of(version).Where(facts => facts.CanBeSet).Select(facts => facts.Name);
        return unknown + Spelling.Hint(name, settable) switch
        {
            "" when !name.Contains('.', StringComparison.Ordinal) => "; a setting of your own needs a dot, as in app.tenant",
            var hint => hint,
        };
    }
}
