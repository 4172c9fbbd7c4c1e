using System.Text;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Packaging.Tests.Manual;

/// <summary>
/// Follows a page in one shell, as a reader would. It saves each listing whose first line is a comment with a file's name, types
/// each command of a console listing, and compares what comes out. There, … stands for any text, or alone for any lines.
/// </summary>
internal sealed partial class Transcript
{
    private const string Separator = "--- the command ended with ";
    private const string ShowStatus = "echo $?";

    private readonly List<Command> commands = [];
    private readonly StringBuilder script = new();

    public Transcript(Page page)
    {
        foreach (var listing in page.Listings)
        {
            if (listing.Language == "console")
            {
                Type(listing);
            }
            else if (FileName().Match(listing.Text) is { Success: true } name)
            {
                Save(name.Groups[1].Value, listing.Text);
            }
        }
    }

    public bool HasCommands => commands.Count > 0;

    public bool Mentions(string text) => commands.Exists(command => command.Text.Contains(text, StringComparison.Ordinal));

    /// <summary>Runs it after <paramref name="prelude"/>, and returns how the outcome differs from the page.</summary>
    public async Task<IReadOnlyList<string>> FindFaultsAsync(string folder, string prelude)
    {
        var whole = $"set +eu; exec 2>&1 </dev/null; trap 'kill $(jobs -p) 2>/dev/null; wait' EXIT\n{prelude}\n{script}\ntrue";
        var outcomes = Outcome().Matches(await Shell.RunAsync(folder, whole));

        Assert.Equal(commands.Count, outcomes.Count);
        return [.. commands.Select((_, index) => Judge(index, outcomes[index])).OfType<string>()];
    }

    private static bool Shows(string expected, string output)
    {
        var lines = expected.Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Trim() == "…" ? @"(.*\n)*" : Regex.Escape(line.TrimEnd()).Replace("…", ".*") + @"\n");
        var printed = output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.TrimEnd() + "\n");
        return Regex.IsMatch(string.Concat(printed), $@"\A{string.Concat(lines)}\z", RegexOptions.NonBacktracking);
    }

    [GeneratedRegex(@"\A# ([\w./-]+\.\w+)\n")]
    private static partial Regex FileName();

    // A command goes on after a line that ends in a backslash or a pipe.
    [GeneratedRegex(@"^\$ (?<command>(?:.*[\\|]\n)*.*)\n(?<output>(?:(?!\$ ).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Prompt();

    [GeneratedRegex($@"(?s)\G(?<output>.*?){Separator}(?<status>\d+)\n")]
    private static partial Regex Outcome();

    private void Save(string file, string text) =>
        script.Append($"mkdir -p \"$(dirname {file})\"; cat >{file} <<'END_OF_FILE'\n{text}END_OF_FILE\n");

    private void Type(Listing listing)
    {
        Assert.True(listing.Text.StartsWith("$ ", StringComparison.Ordinal), $"Line {listing.Line} must start with a command.");
        foreach (Match prompt in Prompt().Matches(listing.Text))
        {
            var command = new Command(prompt.Groups["command"].Value, prompt.Groups["output"].Value, listing.Line);
            commands.Add(command);
            script.Append($"{command.Text}\nended=$?; echo \"{Separator}$ended\"; (exit $ended)\n");
        }
    }

    private string? Judge(int index, Match outcome)
    {
        var (command, output, status) = (commands[index], outcome.Groups["output"].Value, outcome.Groups["status"].Value);
        var where = $"In the listing at line {command.Line}, '{command.Text}'";
        if (!Shows(command.Output, output))
        {
            return $"{where} prints:\n{output}";
        }

        var showsStatus = commands.ElementAtOrDefault(index + 1)?.Text == ShowStatus;
        return status == "0" || showsStatus ? null : $"{where} exits with {status}. Show that with '{ShowStatus}'.";
    }

    private sealed record Command(string Text, string Output, int Line);
}
