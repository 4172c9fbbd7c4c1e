using Xunit;

namespace Crossplane.Fn.Testing;

/// <summary>Recorded traffic and upstream schemas, which are kept outside the repository.</summary>
public static class Upstream
{
    /// <summary>Skips the calling test where the data is not at hand.</summary>
    public static string PathOf(string relative)
    {
        var root = Environment.GetEnvironmentVariable("UPSTREAM_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(root), "UPSTREAM_DATA is not set, so recorded traffic and schemas are missing.");
        return Path.Combine(root, relative);
    }
}
