namespace Crossplane.Fn.Pool;

/// <summary>A record exactly as its DNS host spells it.</summary>
/// <param name="Host">Relative to the zone; empty at the apex.</param>
/// <param name="Type">In the host's own case.</param>
/// <param name="Value">Never normalised, so that writing it back changes nothing.</param>
/// <param name="Value2">Dynadot's second value, such as an MX priority.</param>
public sealed record DnsRecord(string Host, string Type, string Value, string? Value2 = null)
{
    private static readonly string[] RedirectingTypes = ["CNAME", "ALIAS", "ANAME", "LUA", "FORWARD", "STEALTH"];

    /// <summary>Set where the DNS host keeps a TTL for each record set rather than for the zone.</summary>
    public int? Ttl { get; init; }

    public bool Disabled { get; init; }

    /// <summary>It is in the name's own zone and not in the pool's. Its host is relative to the pool all the same.</summary>
    public bool IsInChildZone { get; init; }

    public bool IsType(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);

    /// <summary>It decides where its host points, whichever kind of address is asked for.</summary>
    public bool Redirects() => RedirectingTypes.Any(IsType);

    public bool IsAt(string host) => Host.Equals(host, StringComparison.OrdinalIgnoreCase);

    internal bool IsAtOrBelow(string host) => IsAt(host) || Host.EndsWith($".{host}", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether both give the same answer, however they are spelled.</summary>
    public bool Matches(DnsRecord other) =>
        IsAt(other.Host)
        && IsType(other.Type)
        && (Disabled, IsInChildZone) == (other.Disabled, other.IsInChildZone)
        && (Value == other.Value || (IsType("AAAA") && Ipv6.Normalise(Value) == Ipv6.Normalise(other.Value)));

    public override string ToString() => $"{(Host == "" ? "@" : Host)} {Type.ToUpperInvariant()} {Value} {Value2}".TrimEnd();
}
