namespace Crossplane.Fn;

/// <summary>
/// A field is missing, or does not have the type that was asked for. The message never quotes the value. If a function lets
/// this through, the pipeline stops and the claim's owner gets the message.
/// </summary>
public sealed class FieldException(string field, string problem) : Exception(field.Length == 0 ? problem : $"{field}: {problem}")
{
    /// <summary>Such as <c>spec.storage.size</c>. After <c>Read</c> it starts below the value that was read.</summary>
    public string Field { get; } = field;

    public string Problem { get; } = problem;
}
