using Crossplane.Fn.Cli.Documents;

namespace Crossplane.Fn.Cli.Blueprints;

/// <summary>The files of this folder that are built into the program.</summary>
internal static class Embedded
{
    public static TextFile Read(string name)
    {
        using var stream = typeof(Embedded).Assembly.GetManifestResourceStream($"blueprints/{name}")
            ?? throw new InvalidOperationException($"{name} is not built in.");
        return TextFile.Read(name, stream);
    }
}
