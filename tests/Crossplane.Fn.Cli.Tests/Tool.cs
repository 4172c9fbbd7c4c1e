using System.Text;
using Crossplane.Fn.Cli.Commands;
using Crossplane.Fn.Cli.Printing;

namespace Crossplane.Fn.Cli.Tests;

/// <summary>Runs openova-compose in this process.</summary>
internal static class Tool
{
    public static Task<ProcessResult> RunAsync(params string[] args) => PipeAsync("", args);

    public static async Task<ProcessResult> PipeAsync(string input, params string[] args)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        var terminal = new Terminal(new MemoryStream(Encoding.UTF8.GetBytes(input)), output, error);
        var status = await CommandTree.RunAsync(args, terminal);
        return new ProcessResult(status, output.ToString(), error.ToString());
    }
}
