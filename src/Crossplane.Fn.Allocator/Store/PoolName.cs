namespace Crossplane.Fn.Allocator.Store;

/// <summary>A name in a pool, trimmed and lower-cased as it is stored.</summary>
public sealed record PoolName
{
    public PoolName(string pool, string? subdomain)
    {
        Pool = Normalise(pool);
        Subdomain = Normalise(subdomain);
    }

    public string Pool { get; }

    public string Subdomain { get; }

    public string Fqdn => $"{Subdomain}.{Pool}";

    public static string Normalise(string? text) => text?.Trim().ToLowerInvariant() ?? "";

    public override string ToString() => Fqdn;
}
