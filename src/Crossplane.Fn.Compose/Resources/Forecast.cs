namespace Crossplane.Fn.Compose.Resources;

/// <summary>In a plan nothing waits: a value that only a cluster can give is shown by its expression.</summary>
public static class Forecast
{
    private const string Start = "(known later: ";

    public static bool IsPlaceholder(string? text) => text?.StartsWith(Start, StringComparison.Ordinal) == true;

    internal static string PlaceholderFor(string expression) => $"{Start}{expression})";
}
