namespace Crossplane.Fn.Preview.Documents;

/// <summary>Makes changed copies of parsed values.</summary>
internal static class YamlEditing
{
    /// <summary>Sets a nested field. With null it removes the field, and the objects that this leaves empty.</summary>
    public static YamlMap With(this YamlMap map, string[] names, YamlValue? value)
    {
        var present = map.Fields.FirstOrDefault(field => field.Name == names[0]);
        if (names.Length > 1)
        {
            var inner = (present?.Value as YamlMap ?? new YamlMap(map.Location, [])).With(names[1..], value);
            value = inner.Fields.Count > 0 ? inner : null;
        }

        var others = map.Fields.Where(field => field.Name != names[0]);
        return new YamlMap(
            map.Location,
            value is null ? [.. others] : [.. others, new YamlField(names[0], present?.Location ?? value.Location, value)]);
    }
}
