using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Allocator.Maintenance;
using Crossplane.Fn.Pool;

namespace Crossplane.Fn.Provider.Commands;

/// <summary>What a command has to say, to people and to scripts.</summary>
internal sealed record Report(bool Succeeded, string Text, string Json)
{
    /// <summary>Goes to stderr.</summary>
    public string? Note { get; init; }

    public static Report Of<T>(bool succeeded, string text, T value, JsonTypeInfo<T> shape) =>
        new(succeeded, text, JsonSerializer.Serialize(value, shape));

    public static string Table(string[] headings, IEnumerable<string?[]> rows)
    {
        static string Cell(string? text) => ForeignText.Printable(text ?? "-");
        List<string[]> lines = [headings, .. rows.Select(row => Array.ConvertAll(row, Cell))];
        var widths = headings.Select((_, column) => lines.Max(line => line[column].Length)).ToList();
        return string.Join(
            '\n', lines.Select(line => string.Join("  ", line.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd()));
    }
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull)]
[JsonSerializable(typeof(List<ZoneReport>))]
[JsonSerializable(typeof(ZoneReport))]
[JsonSerializable(typeof(List<Finding>))]
[JsonSerializable(typeof(List<ImportResult>))]
[JsonSerializable(typeof(List<HistoryLine>))]
[JsonSerializable(typeof(List<SnapshotSummary>))]
internal sealed partial class ReportJson : JsonSerializerContext;
