namespace Crossplane.Fn.Allocator.Store;

/// <summary>A name in a pool, trimmed and lower-cased as it is stored.</summary>
public sealed record PoolName
{
    public PoolName(string pool, string? subdomain)
    {
        Pool = NormalisePool(pool);
        Subdomain = Normalise(subdomain);
    }

    public string Pool { get; }

    public string Subdomain { get; }

    public string Fqdn => $"{Subdomain}.{Pool}";

    public static string NormalisePool(string pool) => Normalise(pool).TrimEnd('.');

    /// <summary>Splits a full name at its first dot. Null unless there is something on both sides.</summary>
    public static PoolName? Split(string? fqdn) =>
        NormalisePool(fqdn ?? "").Split('.', 2) is [var subdomain, var pool] && subdomain != "" && pool != ""
            ? new(pool, subdomain)
            : null;

    public override string ToString() => Fqdn;

    private static string Normalise(string? text) => text?.Trim().ToLowerInvariant() ?? "";
}
