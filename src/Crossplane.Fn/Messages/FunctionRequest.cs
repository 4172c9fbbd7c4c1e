using System.Collections.ObjectModel;
using Crossplane.Fn.Messages;

namespace Crossplane.Fn;

/// <summary>What Crossplane tells one step of a pipeline.</summary>
public sealed record FunctionRequest
{
    /// <summary>The composite resource as it stands in the cluster.</summary>
    public required Resource Composite { get; init; }

    /// <summary>The composed resources that exist, by key.</summary>
    public IReadOnlyDictionary<string, Resource> Observed { get; init; } = ReadOnlyDictionary<string, Resource>.Empty;

    /// <summary>What earlier steps want of the composite; null in the first step.</summary>
    public Resource? DesiredComposite { get; init; }

    /// <summary>What earlier steps want composed, by key.</summary>
    public IReadOnlyDictionary<string, Resource> Desired { get; init; } = ReadOnlyDictionary<string, Resource>.Empty;

    /// <summary>The step's <c>input</c> in the Composition.</summary>
    public ValueView Input { get; init; }

    public ValueView Context { get; init; }

    /// <summary>
    /// Answers to requirements, as they came. <see cref="FunctionResponse.Require"/> asks and reads in one call.
    /// </summary>
    public IReadOnlyDictionary<string, IReadOnlyList<Resource>> Required { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyList<Resource>>.Empty;

    /// <summary>The data of each Secret among the step's <c>credentials</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>> Credentials { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>>.Empty;

    /// <summary>Null before Crossplane 1.20.</summary>
    public string? Tag { get; init; }

    /// <summary>
    /// Reads a serialized RunFunctionRequest. The result refers to <paramref name="message"/> and copies none of it.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a protobuf message.</exception>
    public static FunctionRequest Parse(ReadOnlyMemory<byte> message) => RequestDecoder.Decode(message);

    /// <summary>Starts a response that passes on the tag, the context and all that earlier steps desire.</summary>
    public FunctionResponse Respond() => new(this);
}
