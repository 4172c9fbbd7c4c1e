using System.Text;

namespace Crossplane.Fn.Cli.Printing;

/// <summary>
/// Prints a plan for a pull request. Users' text stands only in fences, and since every line there starts with its mark,
/// none can end one.
/// </summary>
internal static class MarkdownPlan
{
    // A GitHub comment holds 65,536 characters. The rest is for the headings, and for what a workflow adds.
    private const int Room = 60_000;
    private const int RoomPerAlert = Room / 6;
    private const int LongestLine = 1_000;

    public static void Write(TextWriter output, PlanLines plan)
    {
        output.WriteLine($"**{plan.Summary}**");
        var room = Room;
        var sections = plan.Alerts.Append((Heading: "Problems", Lines: plan.Problems));
        foreach (var (heading, lines) in sections.Where(section => section.Lines.Count > 0))
        {
            output.WriteLine($"\n### {heading}");
            room -= WriteFence(output, lines, RoomPerAlert);
        }

        var claims = plan.Claims.ToList();
        if (claims.Count > 0)
        {
            output.WriteLine($"\n<details><summary>{ProblemPrinter.Counted(claims.Count, "claim")}</summary>");
            WriteFence(output, [.. claims.SelectMany(lines => lines.Prepend("")).Skip(1)], room);
            output.WriteLine("\n</details>");
        }
    }

    /// <summary>Returns how many bytes the lines took.</summary>
    private static int WriteFence(TextWriter output, List<string> lines, int room)
    {
        var (size, written) = (0, 0);
        output.WriteLine("\n```diff");
        foreach (var line in lines.Select(line => line.Length > LongestLine ? $"{line[..LongestLine]}…" : line))
        {
            var next = size + Encoding.UTF8.GetByteCount(line) + 1;
            if (next > room)
            {
                output.WriteLine($"… and {lines.Count - written} more lines, which --output text shows");
                break;
            }

            output.WriteLine(line);
            (size, written) = (next, written + 1);
        }

        output.WriteLine("```");
        return size;
    }
}
