using System.Text.Json.Nodes;

namespace Crossplane.Fn.Testing;

/// <summary>Dynadot leaves out unused fields and empty lists, and ends a list at 100.</summary>
internal static class Wire
{
    public static JsonObject Object(params (string Name, JsonNode? Value)[] fields) =>
        new(fields.Where(field => field.Value is not null).Select(field => KeyValuePair.Create(field.Name, field.Value)));

    public static JsonArray? List(IReadOnlyList<SimulatedRecord> records, Func<SimulatedRecord, JsonNode> row) =>
        records.Count == 0 ? null : [.. records.Take(ZoneRules.SubdomainCap).Select(row)];
}
