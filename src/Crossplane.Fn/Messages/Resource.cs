using System.Collections.ObjectModel;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Crossplane.Fn.Values;

namespace Crossplane.Fn;

/// <summary>A Kubernetes object in a request or a response, with what Crossplane keeps beside it.</summary>
public sealed record Resource(ValueView Body)
{
    public static Resource Empty { get; } = new(default(ValueView));

    /// <summary>Observed: the data of the object's connection Secret. Desired: what a composite publishes.</summary>
    public IReadOnlyDictionary<string, ReadOnlyMemory<byte>> ConnectionDetails { get; init; } =
        ReadOnlyDictionary<string, ReadOnlyMemory<byte>>.Empty;

    /// <summary>A function's verdict on a desired resource. Crossplane takes null as not ready.</summary>
    public bool? Ready { get; init; }

    public string ApiVersion => Body["apiVersion"].AsText() ?? "";

    public string Kind => Body["kind"].AsText() ?? "";

    public ValueView Metadata => Body["metadata"];

    public string Name => Metadata["name"].AsText() ?? "";

    public string? Namespace => Metadata["namespace"].AsText();

    public string? Uid => Metadata["uid"].AsText();

    public long? Generation => Metadata["generation"].AsInteger();

    public bool IsBeingDeleted => Metadata["deletionTimestamp"].Exists;

    public ValueView Spec => Body["spec"];

    public ValueView Status => Body["status"];

    public static Resource From<T>(T model, JsonTypeInfo<T> type) => new(ValueView.From(model, type));

    public static Resource From(JsonObject json) => new(ValueView.From(json));

    /// <inheritdoc cref="ValueView.FromYaml"/>
    public static Resource FromYaml(string yaml) => new(ValueView.FromYaml(yaml));

    /// <summary>Reads <c>spec</c> into a model, whose members are required unless they have a default or can be null.</summary>
    /// <exception cref="FieldException">A field is missing, or does not fit the model.</exception>
    public T ReadSpec<T>(JsonTypeInfo<T> type) => Spec.ReadRequired(type, "spec");

    public string? Label(string name) => Metadata["labels"][name].AsText();

    public string? Annotation(string name) => Metadata["annotations"][name].AsText();

    /// <summary>A connection detail as text; null if it is absent or empty.</summary>
    public string? ConnectionDetail(string key) =>
        ConnectionDetails.TryGetValue(key, out var value) && !value.IsEmpty ? Encoding.UTF8.GetString(value.Span) : null;

    /// <summary>One of <c>status.conditions</c>. It reads as Unknown if it was set for an earlier generation.</summary>
    public Condition? FindCondition(string type)
    {
        var found = Status["conditions"].Items().FirstOrDefault(condition => condition["type"].AsText() == type);
        if (!found.Exists)
        {
            return null;
        }

        var isStale = found["observedGeneration"].AsInteger() is > 0 and var seen && seen < Generation;
        var status = found["status"].AsText() switch
        {
            "True" when !isStale => ConditionStatus.True,
            "False" when !isStale => ConditionStatus.False,
            _ => ConditionStatus.Unknown,
        };
        return new Condition(type, status, found["reason"].AsText() ?? "", found["message"].AsText());
    }

    public bool HasTrueCondition(string type) => FindCondition(type)?.Status == ConditionStatus.True;

    /// <summary>The body as JSON, without the data of any Secret in it.</summary>
    public override string ToString() => Printing.Print(Body, hidesSecrets: true);
}
