using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>The assignments in Terraform files that make a ConfigMap or a Secret, which may be Flux's variables.</summary>
internal static partial class TerraformValues
{
    /// <summary>What is assigned to each name, as it is written.</summary>
    public static ILookup<string, string> In(IEnumerable<TextFile> files) => files
        .Where(file => file.Name.EndsWith(".tf", StringComparison.Ordinal) && MakesVariables().IsMatch(file.Text))
        .SelectMany(file => Assignment().Matches(file.Text))
        .ToLookup(match => match.Groups["name"].Value, match => match.Groups["value"].Value.Trim());

    [GeneratedRegex("""kubernetes_(config_map|secret)|kind"?\s*[=:]\s*"?(ConfigMap|Secret)\b""")]
    private static partial Regex MakesVariables();

    [GeneratedRegex("""^[ \t]*"?(?<name>\w+)"?[ \t]*[=:](?<value>[^#\n]*)""", RegexOptions.Multiline)]
    private static partial Regex Assignment();
}
