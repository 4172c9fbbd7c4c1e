namespace Crossplane.Fn.Cli.Printing;

/// <summary>Prints a plan for a terminal.</summary>
internal static class TextPlan
{
    public static void Write(TextWriter output, PlanLines plan, bool inColour)
    {
        void WriteBlock(List<string> lines)
        {
            lines.ForEach(line => output.WriteLine(inColour ? $"\e[{ColourOf(line[0])}m{line}\e[0m" : line));
            output.WriteLine();
        }

        foreach (var (heading, lines) in plan.Alerts)
        {
            output.WriteLine($"{heading}:");
            WriteBlock(lines);
        }

        foreach (var claim in plan.Claims)
        {
            WriteBlock(claim);
        }

        output.WriteLine(plan.Summary);
    }

    private static string ColourOf(char mark) => mark switch
    {
        '+' => "32",
        '-' => "31",
        '~' => "33",
        '?' => "1;35",
        _ => "1;31",
    };
}
