namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>What CloudNativePG's <c>standard</c> image holds.</summary>
internal static class StandardImage
{
    private static readonly string[] InEveryVersion =
    [
        "amcheck", "autoinc", "bloom", "btree_gin", "btree_gist", "citext", "cube", "dblink", "dict_int", "dict_xsyn",
        "earthdistance", "file_fdw", "fuzzystrmatch", "hstore", "insert_username", "intagg", "intarray", "isn", "lo", "ltree",
        "moddatetime", "pageinspect", "pg_buffercache", "pg_freespacemap", "pg_prewarm", "pg_stat_statements", "pg_surgery",
        "pg_trgm", "pg_visibility", "pgaudit", "pgcrypto", "pgrowlocks", "pgstattuple", "plpgsql", "postgres_fdw", "refint",
        "seg", "sslinfo", "tablefunc", "tcn", "tsm_system_rows", "tsm_system_time", "unaccent", "uuid-ossp", "vector", "xml2",
    ];

    /// <summary>The names that CREATE EXTENSION finds: those of Debian's postgresql package, vector and pgaudit.</summary>
    public static IReadOnlyCollection<string> ExtensionsOf(int version) =>
        [.. InEveryVersion.Concat(OnlyIn(version)).Order(StringComparer.Ordinal)];

    private static string[] OnlyIn(int version) => version switch
    {
        <= 14 => ["adminpack", "old_snapshot"],
        15 or 16 => ["adminpack", "old_snapshot", "pg_walinspect"],
        17 => ["pg_walinspect"],
        _ => ["pg_logicalinspect", "pg_walinspect"],
    };
}
