using System.Text.RegularExpressions;

namespace Crossplane.Fn.Testing.Kubernetes;

internal sealed partial record ApiPath(string Group, string? Namespace, string Plural, string? Name, bool IsStatus)
{
    /// <summary>The key of the object, or the prefix of the keys of the collection.</summary>
    public string Key => (Namespace is null ? "" : Namespace + "/") + Name;

    public static ApiPath Parse(string path)
    {
        var match = Shape().Match(path);
        string? Part(string name) => match.Groups[name].Success ? match.Groups[name].Value : null;
        return match.Success
            ? new ApiPath(Part("group") ?? "", Part("namespace"), Part("plural")!, Part("name"), Part("status") is not null)
            : throw RefusalException.NotFound(path);
    }

    [GeneratedRegex(
        "^/(api|apis/(?<group>[^/]+))/[^/]+(/namespaces/(?<namespace>[^/]+))?"
        + "/(?<plural>[^/]+)(/(?<name>[^/]+)(?<status>/status)?)?$")]
    private static partial Regex Shape();
}
