namespace Crossplane.Fn.Pool;

/// <summary>The rule for a pool's domain and other host names.</summary>
public static class DomainName
{
    public const string Rule = "lower-case labels of a-z, 0-9 and inner hyphens, joined by dots, such as pool.example";

    public static bool IsValid(string name) => name.Length <= 253 && name.Split('.').All(IsLabel);

    public static bool IsLabel(string label) =>
        label.Length is >= 1 and <= 63
        && label[0] != '-'
        && label[^1] != '-'
        && label.All(c => char.IsAsciiLetterLower(c) || char.IsAsciiDigit(c) || c == '-');
}
