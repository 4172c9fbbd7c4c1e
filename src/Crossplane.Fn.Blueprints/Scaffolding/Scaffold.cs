using System.Text;
using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Scaffolding;

/// <summary>The files of a new Blueprint.</summary>
/// <param name="Name">Without the <c>bp-</c> prefix.</param>
/// <param name="Backend">That of its database, or null for none.</param>
/// <param name="Others">The other Blueprints that it needs.</param>
public sealed record Scaffold(string Name, string? Backend, IReadOnlyList<string> Others)
{
    // Leaves room for what is added to it in the names of the claim and of what the claim composes.
    private const int MaxNameLength = 40;

    private static readonly string[] Layout =
    [
        "blueprint.yaml", "README.md", "tests/config.yaml", "chart/Chart.yaml", "chart/values.yaml",
        "chart/templates/_helpers.tpl",
        "chart/templates/deployment.yaml", "chart/templates/service.yaml", "chart/templates/servicemonitor.yaml",
    ];

    /// <exception cref="UsageException">A name is not one, or the options contradict each other.</exception>
    public static Scaffold Of(string name, IEnumerable<string> dependsOn, string? backend)
    {
        name = Blueprint.ShortName(name);
        var needs = dependsOn.SelectMany(list => list.Split(',')).Select(Blueprint.ShortName).Distinct().ToList();
        var fault = name switch
        {
            _ when !IsValidName(name) =>
                $"NAME takes up to {MaxNameLength} lower-case letters, digits and hyphens, and starts with a letter. "
                + "To choose the folder, give --output.",
            _ when !needs.All(DomainName.IsLabel) =>
                "--depends-on takes the name of a Blueprint, such as postgres or bp-keycloak.",
            _ when needs.Contains(name) => "A Blueprint cannot depend on itself; choose another NAME.",
            _ when backend is not null && !needs.Contains("postgres") => "--backend needs --depends-on postgres.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new UsageException(fault);
        }

        var hasDatabase = needs.Remove("postgres");
        return new Scaffold(name, hasDatabase ? backend ?? "cnpg" : null, needs);
    }

    public IEnumerable<(string Path, string Text)> Files() =>
        Layout.Select(path => (path, Fill(Embedded.Read($"{Path.GetFileName(path)}.in").Text)));

    private static bool IsValidName(string name) =>
        DomainName.IsLabel(name) && char.IsAsciiLetterLower(name[0]) && name.Length <= MaxNameLength;

    // The lines from "%if FEATURE" to "%end" are kept only where the Blueprint has that feature.
    private string Fill(string template)
    {
        var text = new StringBuilder();
        var isKept = true;
        foreach (var line in template.TrimEnd('\n').Split('\n'))
        {
            if (line.Split(' ') is ["%if", var feature])
            {
                isKept = Has(feature);
            }
            else if (line == "%end")
            {
                isKept = true;
            }
            else if (isKept)
            {
                text.Append(line).Append('\n');
            }
        }

        return text
            .Replace("%NAME%", Name)
            .Replace("%BACKEND%", Backend)
            .Replace("%OTHERS%\n", string.Concat(Others.Select(other => $"    - blueprint: bp-{other}\n")))
            .ToString();
    }

    private bool Has(string feature) => feature switch
    {
        "dependencies" => Backend is not null || Others.Count > 0,
        "database" => Backend is not null,
        "embedded" => Backend is not (null or "external"),
        "external" => Backend is "external",
        _ => throw new ArgumentException($"{feature} is not a feature.", nameof(feature)),
    };
}
