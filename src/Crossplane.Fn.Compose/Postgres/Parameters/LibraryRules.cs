namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>
/// Parameters with a dot in their name. The server takes any of them: a library that finds a wrong name or value among its
/// own logs a warning and goes on with its default.
/// </summary>
internal static class LibraryRules
{
    /// <summary>The operator loads each of these libraries for as long as one of its parameters is set.</summary>
    public static IReadOnlyList<string> LoadedByOperator { get; } =
        ["auto_explain", "pg_failover_slots", "pg_stat_statements", "pgaudit"];

    public static Ruling Judge(string name, string text, TargetServer server)
    {
        var library = name[..name.IndexOf('.', StringComparison.Ordinal)];
        if (!LoadedByOperator.Contains(library))
        {
            return server.Preloaded.Contains(library)
                ? new Ruling(Note: $"is passed on unchecked, since only {library} knows its parameters")
                : default;
        }

        // The one exception: this library raises an error, which the server does not survive while it starts.
        if (name == "pg_failover_slots.synchronize_slot_names" && ConfText.ParseList(text)?.TrueForAll(IsSlotFilter) == false)
        {
            return new Ruling("must be filters such as name:a, name_like:a% or plugin:pgoutput, with commas between them");
        }

        var fault = ParameterCatalogue.Find(name, server.Version) is { } facts
            ? ValueRules.Judge(facts, text).Fault
            : UnknownNames.Describe(name, server.Version);
        return fault is null ? default : new Ruling(Note: $"is ignored by the server, because it {fault}");
    }

    private static bool IsSlotFilter(string filter) =>
        filter.Split(':', StringSplitOptions.RemoveEmptyEntries) is [] or [_] or ["name" or "name_like" or "plugin", _];
}
