using System.CommandLine;
using Crossplane.Fn.Blueprints;
using Crossplane.Fn.Blueprints.Scaffolding;
using Crossplane.Fn.Cli.Printing;
using Crossplane.Fn.Operations;

namespace Crossplane.Fn.Cli.Commands;

internal static class NewCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The Blueprint's name, with or without bp-." };
        var dependencies = new Option<string[]>("--depends-on")
        {
            Description = "A Blueprint that it needs; postgres wires in a database. Repeat it for more.",
            HelpName = "NAME",
        };
        var backend = new Option<string>("--backend") { Description = "Where that database runs. The default is cnpg." }
            .AcceptOnlyFromAmong("cnpg", "shared", "cozystack", "external");
        var output =
            new Option<string>("--output") { Description = "The folder to create. The default is ./NAME.", HelpName = "DIR" };

        var command = new Command("new", "Start a Blueprint that passes check.") { name, dependencies, backend, output };
        command.SetAction(parsed =>
        {
            var scaffold = Scaffold.Of(
                parsed.GetRequiredValue(name), parsed.GetValue(dependencies) ?? [], parsed.GetValue(backend));
            return Write(scaffold, parsed.GetValue(output) is { Length: > 0 } folder ? folder : scaffold.Name, terminal);
        });
        return command;
    }

    private static int Write(Scaffold scaffold, string folder, Terminal terminal)
    {
        var files = scaffold.Files().Select(file => (Path: Paths.Join(folder, file.Path), file.Text)).ToList();
        if (files.Select(file => ObstacleTo(file.Path)).FirstOrDefault(path => path is not null) is { } obstacle)
        {
            terminal.Error.WriteLine(
                $"{obstacle} exists already, so nothing was written. Choose another name, or give --output.");
            return ExitStatus.Failure;
        }

        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            using var writer = new StreamWriter(new FileStream(path, FileMode.CreateNew));
            writer.Write(text);
            terminal.Output.WriteLine(path);
        }

        return ExitStatus.Fine;
    }

    // Anything at the path itself, or a file where one of its folders has to be.
    private static string? ObstacleTo(string path)
    {
        var nearest = path;
        while (nearest.Length > 0 && !Path.Exists(nearest))
        {
            nearest = Path.GetDirectoryName(nearest) ?? "";
        }

        return nearest == path || File.Exists(nearest) ? nearest : null;
    }
}
