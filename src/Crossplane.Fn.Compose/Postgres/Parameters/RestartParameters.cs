namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The parameters that PostgreSQL reads only when it starts.</summary>
internal static class RestartParameters
{
    /// <summary>Whether a change needs a restart in any supported version. Letter case does not matter.</summary>
    public static bool Contains(string name) =>
        ParameterCatalogue.InAnyVersion(name.ToLowerInvariant()).Any(facts => facts.NeedsRestart);
}
