namespace Crossplane.Fn.Preview.Documents;

/// <summary>What one file may hold, and what the evaluation of a repository may take.</summary>
internal static class Limits
{
    public const int FileMebibytes = 16;

    /// <summary>Short values take far more memory than the bytes that they are written in.</summary>
    public const int Values = 1_000_000;

    /// <summary>Leaves room for the objects that a value is wrapped in on its way through the function.</summary>
    public const int Depth = 50;

    /// <summary>How much aliases may add to a file, counting <see cref="ValueOverhead"/> and its text for each value.</summary>
    public const int AliasMebibytes = 4;

    public const int ValueOverhead = 16;

    /// <summary>A few overlays that each use the one before twice would otherwise yield millions of objects.</summary>
    public const int BuiltFiles = 100_000;

    public const int BuildMinutes = 10;

    /// <summary>Flux Kustomizations and Argo CD Applications in one cluster.</summary>
    public const int Deliverers = 20_000;
}
