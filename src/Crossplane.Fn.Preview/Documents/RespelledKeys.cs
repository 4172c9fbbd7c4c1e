namespace Crossplane.Fn.Preview.Documents;

/// <summary>Finds unquoted names that reach the cluster as other names: <c>no</c> as false, <c>017</c> as 15.</summary>
public static class RespelledKeys
{
    public static IEnumerable<Problem> In(Document document) => In(document.Root, "").DistinctBy(warning => warning.Location);

    private static IEnumerable<Problem> In(YamlValue value, string path) => value switch
    {
        YamlMap map => map.Fields.SelectMany(field => In(field, JsonTree.Join(path, field.Spelling ?? field.Name))),
        YamlList list => list.Items.SelectMany((item, index) => In(item, $"{path}[{index}]")),
        _ => [],
    };

    private static IEnumerable<Problem> In(YamlField field, string path) => field.Spelling is null
        ? In(field.Value, path)
        : In(field.Value, path).Prepend(
            new Problem(field.Location, path, $"kubectl reads this name as {field.Name}; put it in quotes") { IsWarning = true });
}
