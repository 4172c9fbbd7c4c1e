using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Packaging.Tests.Manual;

/// <summary>The reference's tables of fields and variables, against the schemas and the source.</summary>
public sealed partial class FieldTableTests
{
    private const string Provider = "provider/crds/dynadot.openova.io_";

    [Theory]
    [InlineData("namespaced/postgres-database/definition", "spec", "postgres-database", "Field")]
    [InlineData("namespaced/postgres-database/definition", "status", "postgres-database", "Status field")]
    [InlineData("namespaced/dynadot-pool-allocation/definition", "spec", "dynadot-pool-allocation", "Field")]
    [InlineData("namespaced/dynadot-pool-allocation/definition", "status", "dynadot-pool-allocation", "Status field")]
    [InlineData("function/settings", null, "settings", "Field")]
    [InlineData("function/resources", null, "compositions", "Field")]
    [InlineData($"{Provider}providerconfigs", "spec", "provider", "Configuration field")]
    [InlineData($"{Provider}poolallocations", "spec", "provider", "Field")]
    public void A_table_has_the_fields_of_its_schema_with_their_defaults_and_choices(
        string file, string? part, string page, string title)
    {
        var schema = Yaml.Parse(Project.Read($"package/{file}.yaml"))["spec"]!["versions"]![0]!["schema"]!["openAPIV3Schema"]!;
        var fields = FieldsOf(part is null ? schema : schema["properties"]![part]!, "")
            .Where(field => field.Path is not ("apiVersion" or "kind" or "metadata"))
            .ToList();
        var rows = new Page($"docs/reference/{page}.md").Rows(title).ToList();

        var listed = rows.SelectMany(row => row.Names);
        Assert.Equal("", string.Join(' ', fields.Select(field => field.Path).Except(listed)));
        Assert.Equal("", string.Join(' ', listed.Except(fields.Select(field => field.Path))));
        Assert.All(fields, field =>
        {
            var text = string.Concat(rows.Where(row => row.Names.Contains(field.Path)).Select(row => row.Text));
            var values = field.Schema["enum"].Items().Append(field.Schema["default"]).OfType<JsonValue>();
            Assert.All(values.Where(value => $"{value}" != ""), value => Assert.Contains($"`{value}`", text));
        });
    }

    [Fact]
    public void The_tables_of_variables_have_those_that_the_pool_reads()
    {
        var read = Directory.GetFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(file => PoolVariable().Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value));
        string[] pages = ["docs/reference/pool.md", "docs/reference/pool-api.md"];

        var listed = pages.SelectMany(page => new Page(page).Rows("Variable")).SelectMany(row => row.Names);

        Assert.Equal(read.Distinct().Order(), listed.Order());
    }

    /// <summary>The innermost fields. The keys of a map are written as *, and the items of a list as [].</summary>
    private static IEnumerable<(string Path, JsonNode Schema)> FieldsOf(JsonNode schema, string path)
    {
        if (schema["properties"] is JsonObject fields)
        {
            return fields.SelectMany(field => FieldsOf(field.Value!, $"{path}.{field.Key}".TrimStart('.')));
        }

        if (schema["additionalProperties"] is JsonObject entry && entry["properties"] is not null)
        {
            return FieldsOf(entry, $"{path}.*");
        }

        return schema["items"]?["properties"] is null ? [(path, schema)] : FieldsOf(schema["items"]!, $"{path}[]");
    }

    [GeneratedRegex("\"((?:PDM|DYNADOT|POOL)_[A-Z_]+|PORT)\"")]
    private static partial Regex PoolVariable();
}
