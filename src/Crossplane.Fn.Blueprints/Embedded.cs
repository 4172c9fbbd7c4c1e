using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints;

/// <summary>The files of this project that are built into the program.</summary>
internal static class Embedded
{
    public static TextFile Read(string name)
    {
        using var stream = typeof(Embedded).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"{name} is not built in.");
        return TextFile.Read(name, stream);
    }
}
