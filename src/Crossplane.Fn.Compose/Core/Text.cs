namespace Crossplane.Fn.Compose.Core;

internal static class Text
{
    /// <summary>An empty string switches an option off, since Crossplane 1.18 brings back a field that is removed.</summary>
    public static string? OrNull(this string? text) => string.IsNullOrEmpty(text) ? null : text;
}
