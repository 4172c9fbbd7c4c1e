using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Crossplane.Fn.Cli.Documents;

namespace Crossplane.Fn.Cli.Validation;

internal static class ProblemFormats
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static void Write(TextWriter output, string format, IReadOnlyList<Problem> problems)
    {
        if (format == "json")
        {
            output.WriteLine(
                new JsonObject { ["problems"] = new JsonArray([.. problems.Select(ToJson)]) }.ToJsonString(Readable));
            return;
        }

        foreach (var problem in problems)
        {
            output.WriteLine(format == "github" ? ToAnnotation(problem) : problem.ToString());
        }
    }

    private static JsonNode ToJson(Problem problem) => new JsonObject
    {
        ["file"] = problem.Location.File,
        ["line"] = problem.Location.Line,
        ["column"] = problem.Location.Column,
        ["severity"] = problem.Severity,
        ["field"] = problem.Field,
        ["message"] = problem.Message,
    };

    private static string ToAnnotation(Problem problem)
    {
        var (file, line, column) = problem.Location;
        var path = Escape(file.StartsWith("./", StringComparison.Ordinal) ? file[2..] : file)
            .Replace(":", "%3A")
            .Replace(",", "%2C");
        return $"::{problem.Severity} file={path},line={line},col={column}::{Escape(problem.Text)}";
    }

    private static string Escape(string text) => text.Replace("%", "%25").Replace("\r", "%0D").Replace("\n", "%0A");
}
