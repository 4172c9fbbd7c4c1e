namespace Crossplane.Fn.Allocator.Maintenance;

/// <summary>What became of one name.</summary>
/// <param name="Name">The subdomain with its pool.</param>
/// <param name="Result">imported, unchanged or refused.</param>
/// <param name="Detail">Why, or what follows.</param>
public sealed record ImportResult(string Name, string Result, string Detail)
{
    public const string Imported = "imported";
    public const string Unchanged = "unchanged";
    public const string Refused = "refused";

    public string? Addresses { get; init; }

    /// <summary>Whoever the store had as the holder, and still has.</summary>
    public string? HeldBy { get; init; }
}
