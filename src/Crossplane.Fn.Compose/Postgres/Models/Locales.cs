using System.Text.RegularExpressions;

namespace Crossplane.Fn.Compose.Postgres.Models;

internal static partial class Locales
{
    /// <summary>Knows the case of every letter, and sorts in a way that no new C library changes.</summary>
    public const string Default = "C.UTF-8";

    public const string Rule = "C, C.UTF-8, or a language and country such as de_DE.UTF-8";

    public static bool IsValid(string name) => Name().IsMatch(name);

    [GeneratedRegex(@"^(C|(C|[a-z]{2,3}_[A-Z]{2})\.UTF-8)\z")]
    private static partial Regex Name();
}
