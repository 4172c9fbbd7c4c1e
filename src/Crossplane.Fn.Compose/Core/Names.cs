using System.Security.Cryptography;
using System.Text;

namespace Crossplane.Fn.Compose.Core;

/// <summary>
/// Names made of a readable stem and a hash of what they stand for. They are part of the public interface:
/// a name that changes between releases is a database that is deleted.
/// </summary>
public static class Names
{
    private const int MaxLabelLength = 63;

    /// <summary>The name of a composed resource. It may be cluster-wide, so its hash is too long for a tenant to match.</summary>
    public static string OfResource(Claim claim, string key)
    {
        var suffix = $"{Stem(key, 30)}-{Hash($"{claim.Identity}/{key}", 16)}";
        var owner = claim.Namespace is null || claim.IsNamespacedComposite ? claim.Name : $"{claim.Namespace}-{claim.Name}";
        return $"{Stem(owner, MaxLabelLength - 1 - suffix.Length)}-{suffix}";
    }

    /// <summary>The name of a database server within the claim's namespace: at most 39 characters, for Cozystack's 41.</summary>
    internal static string OfServer(Claim claim) => WithHash(claim.Name, claim.Identity);

    /// <summary>The connection Secret of a namespaced database that names none.</summary>
    public static string OfDefaultSecret(Claim claim) => $"{claim.Name}-connection";

    internal static string WithHash(string readable, string identity) => $"{Stem(readable, 30)}-{Hash(identity, 8)}";

    public static string Hash(string text, int length) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, length / 2);

    /// <summary>As much of the text as fits a label that starts with a letter.</summary>
    public static string Stem(string text, int maxLength)
    {
        var stem = new StringBuilder(text is [var first, ..] && char.IsAsciiLetter(first) ? "" : "x");
        foreach (var c in text.AsSpan(0, Math.Min(text.Length, maxLength - stem.Length)))
        {
            stem.Append(char.IsAsciiLetterOrDigit(c) ? char.ToLowerInvariant(c) : '-');
        }

        return stem.ToString().TrimEnd('-');
    }
}
