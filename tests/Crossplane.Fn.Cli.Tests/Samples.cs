namespace Crossplane.Fn.Cli.Tests;

/// <summary>Claims as users write them. The first line of a spec is line 7.</summary>
internal static class Samples
{
    public static string Database(string spec = "tier: small", string name = "blog") => $"""
        apiVersion: compose.openova.io/v1alpha1
        kind: PostgresDatabase
        metadata:
          name: {name}
          namespace: team-a
        spec:
          {spec.Replace("\n", "\n  ")}

        """;

    public static string Subdomain(string label = "acme", string name = "dns", string more = "") => Database(
        $"parameters:\n  subdomain: {label}\n  poolDomain: pool.example\n  sovereignFQDN: a.example\n  loadBalancerIP: "
            + $"192.0.2.10\n{more}",
        name).Replace("PostgresDatabase", "DynadotPoolAllocation");

    public static string Settings(string postgres) =>
        $"apiVersion: fn.compose.openova.io/v1alpha1\nkind: Settings\npostgres: {postgres}\n";

    public static string Composition(string name, string steps) => $$"""
        apiVersion: apiextensions.crossplane.io/v1
        kind: Composition
        metadata: {name: {{name}}}
        spec:
          compositeTypeRef: {apiVersion: compose.openova.io/v1alpha1, kind: XPostgresDatabase}
          {{steps}}

        """;

    public static string Together(params string[] documents) => string.Join("---\n", documents);
}
