using System.Text.RegularExpressions;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>Folders whose names say that they stand for a cluster. Only of use where nothing better says so.</summary>
internal static partial class Environments
{
    /// <summary>The part of a place up to its last such folder, such as <c>apps/prod</c>; null if there is none.</summary>
    public static string? In(string place) => Folder().Match(place) is { Success: true } match
        ? place[..(match.Index + match.Length)]
        : null;

    public static bool IsOne(string place) => In(place) == place;

    [GeneratedRegex(
        """
        (^|/) (?! (base|common|shared) (/|$) )
        ( (?<= (^|/) (clusters|overlays|envs|environments|regions) / ) [^/]+
        | ([^/]*[-_])? (prod|production|prd|live|stage|staging|stg|dev|development|test|qa|uat|sandbox) ([-_0-9][^/]*)? )
        (?= /|$ )
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    private static partial Regex Folder();
}
