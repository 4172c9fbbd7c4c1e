using System.CommandLine;
using System.Text.Json.Nodes;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Cli.Printing;

/// <summary>Prints problems that are a command's result, for people or for programs.</summary>
internal static class ProblemPrinter
{
    public static Option<string> FormatOption() => new Option<string>("--output", "--format")
    {
        Description = "github prints annotations for a pull request.",
        DefaultValueFactory = _ => "text",
    }.AcceptOnlyFromAmong("text", "json", "github");

    /// <summary>Prints the problems, and then on stderr how many there are in <paramref name="subject"/>.</summary>
    public static void Print(Terminal terminal, string format, IEnumerable<Problem> found, string subject)
    {
        var problems = Problem.InOrder(found).ToList();
        Write(terminal.Output, format, problems);
        terminal.Output.Flush();
        var errors = problems.Count(problem => !problem.IsWarning);
        terminal.Error.WriteLine($"{subject}: {Counted(errors, "error")}, {Counted(problems.Count - errors, "warning")}.");
    }

    public static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static JsonNode ToJson(Problem problem) => new JsonObject
    {
        ["file"] = problem.Location.File,
        ["line"] = problem.Location.Line,
        ["column"] = problem.Location.Column,
        ["severity"] = problem.Severity,
        ["field"] = problem.Field,
        ["message"] = problem.Explanation,
    };

    private static void Write(TextWriter output, string format, List<Problem> problems)
    {
        if (format == "json")
        {
            output.WriteLine(ReadableJson.Of(new JsonObject { ["problems"] = new JsonArray([.. problems.Select(ToJson)]) }));
            return;
        }

        foreach (var problem in problems)
        {
            output.WriteLine(format == "github" ? ToAnnotation(problem) : problem.ToString());
        }
    }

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
