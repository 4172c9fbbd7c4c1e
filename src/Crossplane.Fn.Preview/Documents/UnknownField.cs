namespace Crossplane.Fn.Preview.Documents;

/// <summary>A field with a variable in it whose value is not known.</summary>
/// <param name="Path">Such as <c>spec.storage.size</c>.</param>
/// <param name="Variable">The names of those variables.</param>
/// <param name="Fingerprint">Changes with the field's text, and with whatever the repository says of the variable.</param>
/// <param name="IsLeftOut">True if nothing can stand in for its value, so that the object is judged without the field.</param>
internal sealed record UnknownField(string Path, string Variable, string Fingerprint, bool IsLeftOut)
{
    /// <summary>The variable as it is written, or the expression whose value only a cluster can give.</summary>
    public string Source { get; init; } = $"${{{Variable}}}";

    /// <summary>False for labels and annotations, on which nothing that is composed depends.</summary>
    public bool Matters =>
        Path is "metadata.name" or "metadata.namespace" || !Path.StartsWith("metadata.", StringComparison.Ordinal);
}
