namespace Crossplane.Fn.Pool;

/// <summary>Text that callers or the zone's other users wrote.</summary>
public static class ForeignText
{
    /// <summary>Without the control characters that could steer a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? '?' : c));
}
