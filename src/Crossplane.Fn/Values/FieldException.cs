namespace Crossplane.Fn;

/// <summary>A value does not have the type that was asked for. The message never quotes the value.</summary>
public sealed class FieldException(string field, string problem) : Exception(field.Length == 0 ? problem : $"{field}: {problem}")
{
    /// <summary>The path below the value that was read, such as <c>storage.size</c>; empty for that value itself.</summary>
    public string Field { get; } = field;

    public string Problem { get; } = problem;
}
