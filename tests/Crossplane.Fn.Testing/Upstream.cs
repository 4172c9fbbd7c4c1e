namespace Crossplane.Fn.Testing;

/// <summary>Recorded traffic and upstream schemas, which are kept outside the repository.</summary>
public static class Upstream
{
    internal static string? Root => Environment.GetEnvironmentVariable("UPSTREAM_DATA") is { Length: > 0 } root ? root : null;

    /// <summary>For tests that are marked with <see cref="NeedsUpstreamDataAttribute"/>.</summary>
    public static string PathOf(string relative)
    {
        Needs.AssertMarked(Needs.UpstreamData);
        return Path.Combine(Root!, relative);
    }
}
