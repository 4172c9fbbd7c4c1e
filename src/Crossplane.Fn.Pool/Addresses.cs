namespace Crossplane.Fn.Pool;

/// <summary>Where a name points.</summary>
/// <param name="V4">For the A records.</param>
/// <param name="V6">For AAAA records beside them.</param>
/// <param name="Console">The IPv4 address of a second load balancer, which serves the console's hosts.</param>
public sealed record Addresses(string V4, string? V6 = null, string? Console = null)
{
    /// <summary>Gives one spelling to what people write in several. It checks nothing.</summary>
    public static Addresses Of(string? v4, string? v6, string? console)
    {
        static string? Given(string? text) => string.IsNullOrWhiteSpace(text) ? null : text.Trim();

        return new Addresses(
            Given(v4) ?? "",
            Given(v6) is { } text ? Ipv6.Normalise(text) : null,
            Given(console) == Given(v4) ? null : Given(console));
    }

    public override string ToString() =>
        V4 + (V6 is null ? "" : $" and {V6}") + (Console is null ? "" : $" (console {Console})");
}
