using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>Values for fields with an unknown variable, so that the rest of a claim or of Settings can be judged.</summary>
internal static class StandIns
{
    /// <summary>The same word in every revision, and valid wherever a name is.</summary>
    public static string WordFor(string variable) => Names.Stem($"var-{variable}", 30);

    /// <summary>Whether a field is one whose meaning is known here. Others, such as a script's, keep their text.</summary>
    public static bool Covers(Document document, string path) =>
        path.StartsWith("metadata.", StringComparison.Ordinal)
        || document.Group.EndsWith(Api.Group, StringComparison.Ordinal)
        || (path.IndexOf(".input.", StringComparison.Ordinal) is > 0 and var at
            && document.TextAt($"{path[..at]}.input.kind") == Api.Settings);

    /// <summary>Null where any guess would decide too much, as for a size or a version.</summary>
    /// <param name="path">The field.</param>
    /// <param name="text">Its text, with a word for each variable.</param>
    public static string? For(string path, string text) => path[(path.LastIndexOf('.') + 1)..] switch
    {
        _ when path.StartsWith("metadata.", StringComparison.Ordinal) => text,
        _ when path.Contains("labels.", StringComparison.Ordinal) => text,
        "deletionPolicy" => "Delete",
        "loadBalancerIP" or "consoleLoadBalancerIP" => "192.0.2.1",
        "loadBalancerIPv6" => "2001:db8::1",
        "poolDomain" or "sovereignFQDN" or "host" => text.Contains('.', StringComparison.Ordinal) ? text : $"{text}.example",
        "destinationPath" => text.Contains("://", StringComparison.Ordinal) ? text : $"s3://{text}",
        "endpointURL" => text.Contains("://", StringComparison.Ordinal) ? text : $"https://{text}",
        "name" or "subdomain" or "storageClass" or "secretName" or "credentialsSecret" or "providerConfig" => text,
        "database" => text.Replace('-', '_'),
        _ => null,
    };
}
