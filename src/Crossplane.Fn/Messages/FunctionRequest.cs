using System.Collections.ObjectModel;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Messages;
using Crossplane.Fn.Values;

namespace Crossplane.Fn;

/// <summary>What Crossplane tells one step of a pipeline.</summary>
public sealed record FunctionRequest
{
    private const string KeyAnnotation = "crossplane.io/composition-resource-name";

    /// <summary>The composite resource as it stands in the cluster. An Operation has none, and this is empty.</summary>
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

    /// <summary>
    /// Answers to requirements of schemas. <see cref="FunctionResponse.RequireSchema"/> asks and reads in one call.
    /// </summary>
    public IReadOnlyDictionary<string, ValueView> RequiredSchemas { get; init; } = ReadOnlyDictionary<string, ValueView>.Empty;

    /// <summary>The data of each Secret among the step's <c>credentials</c>.</summary>
    public IReadOnlyDictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>> Credentials { get; init; } =
        ReadOnlyDictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>>.Empty;

    /// <summary>Null before Crossplane 1.20.</summary>
    public string? Tag { get; init; }

    /// <summary>Empty before Crossplane 2.2, whatever that supports.</summary>
    public IReadOnlySet<Capability> Capabilities { get; init; } = ReadOnlySet<Capability>.Empty;

    /// <summary>A request for a test, from the files that <c>crossplane render</c> takes.</summary>
    /// <param name="composite">The composite resource.</param>
    /// <param name="observed">
    /// The composed resources that exist, each with its key in the annotation <c>crossplane.io/composition-resource-name</c>.
    /// </param>
    /// <param name="input">The step's input.</param>
    /// <exception cref="FormatException">Some of it is not valid YAML, or an observed resource has no key of its own.</exception>
    public static FunctionRequest FromYaml(string composite, string observed = "", string input = "")
    {
        var byKey = new Dictionary<string, Resource>();
        foreach (var resource in YamlValues.ReadAll(observed).Select(body => new Resource(body)))
        {
            if (resource.Annotation(KeyAnnotation) is not { } key || !byKey.TryAdd(key, resource))
            {
                throw new FormatException($"Give observed resource {byKey.Count + 1} a key of its own in {KeyAnnotation}.");
            }
        }

        return new() { Composite = Resource.FromYaml(composite), Observed = byKey, Input = ValueView.FromYaml(input) };
    }

    /// <summary>
    /// Reads a serialized RunFunctionRequest. The result refers to <paramref name="message"/> and copies none of it.
    /// </summary>
    /// <exception cref="InvalidDataException">The bytes are not a protobuf message.</exception>
    public static FunctionRequest Parse(ReadOnlyMemory<byte> message) => RequestDecoder.Decode(message);

    /// <summary>Starts a response that passes on the tag, the context and all that earlier steps desire.</summary>
    public FunctionResponse Respond() => new(this);

    /// <summary>Reads the input into a model, whose members are required unless they have a default or can be null.</summary>
    /// <exception cref="FieldException">A field is missing, or does not fit the model.</exception>
    public T ReadInput<T>(JsonTypeInfo<T> type) => Input.ReadRequired(type, "input");

    /// <summary>The serialized RunFunctionRequest, for calling another function.</summary>
    public ReadOnlyMemory<byte> Serialize() => RequestEncoder.Encode(this);

    /// <summary>Only whom it is about, because any other part may hold a secret.</summary>
    public override string ToString() => $"A request for {Composite.Kind} {Composite.Name}";
}
