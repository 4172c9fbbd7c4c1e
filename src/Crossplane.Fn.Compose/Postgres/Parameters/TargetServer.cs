using Crossplane.Fn.Compose.Postgres.Models;

namespace Crossplane.Fn.Compose.Postgres.Parameters;

/// <summary>The server that parameters are meant for.</summary>
/// <param name="Version">Its major version.</param>
/// <param name="Tier">Its size.</param>
/// <param name="Current">The parameters that it was last given; null for a server that does not exist yet.</param>
internal sealed record TargetServer(int Version, Tier Tier, IReadOnlyDictionary<string, string>? Current)
{
    /// <summary>The libraries that its distribution preloads, beyond those that the operator does.</summary>
    public IReadOnlyList<string> Preloaded { get; init; } = [];

    /// <summary>The parameters that come from its tier's patch and not from its claim, as the patch spells them.</summary>
    public IReadOnlyCollection<string> FromTier { get; init; } = [];

    /// <summary>Whether the Settings chose its version, and not its claim or its data.</summary>
    public bool HasDefaultVersion { get; init; }

    /// <summary>Whether a parameter that is left out goes back to its default. If not, the default is written.</summary>
    public bool CanOmit { get; init; } = true;
}
