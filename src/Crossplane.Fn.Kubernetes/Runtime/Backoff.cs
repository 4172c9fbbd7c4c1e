namespace Crossplane.Fn.Kubernetes;

internal static class Backoff
{
    /// <summary>One second after the first failure, doubling up to the limit.</summary>
    public static TimeSpan After(int failures, TimeSpan limit) =>
        TimeSpan.FromSeconds(Math.Min(Math.Pow(2, failures - 1), limit.TotalSeconds));
}
