using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>A Composition among the inputs: a pipeline, or the Blueprint guide's <c>spec.resources</c> shorthand.</summary>
public sealed class Composition
{
    public const string FunctionName = "openova-io-function-compose";

    public Composition(Document document)
    {
        Document = document;
        var spec = document.Json.Field("spec");
        TypeVersion = spec.Field("compositeTypeRef").Field("apiVersion").AsText() ?? "";
        TypeKind = spec.Field("compositeTypeRef").Field("kind").AsText() ?? "";
        SecretsNamespace = spec.Field("writeConnectionSecretsToNamespace").AsText();

        var pipeline = spec.Field("pipeline").Items().ToList();
        IsShorthand = pipeline.Count == 0 && Shorthand.IsOne(spec);
        Steps = IsShorthand
            ? [new Step(document, "spec", Shorthand.InputOf(spec))]
            : [.. pipeline.Index().Where(step => ComposeStep.IsOne(step.Item)).Select(step => StepOf(step.Index, step.Item))];
        OtherSteps = [.. pipeline.Where(step => !ComposeStep.IsOne(step)).Select(step => step.Field("step").AsText() ?? "")];
    }

    public Document Document { get; }

    public string Name => Document.Name;

    public string TypeVersion { get; }

    public string TypeKind { get; }

    public string? SecretsNamespace { get; }

    public bool IsShorthand { get; }

    /// <summary>The steps that call function-compose. Without any, it cannot be rendered here.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>The names of the steps that call other functions.</summary>
    public IReadOnlyList<string> OtherSteps { get; }

    public static bool IsOne(Document document) =>
        document.Kind == "Composition"
            && document.ApiVersion.StartsWith("apiextensions.crossplane.io/", StringComparison.Ordinal);

    /// <summary>
    /// For our own kinds and in shorthand, either flavour's name will do: the guide writes PostgresDatabase for both.
    /// </summary>
    public bool Composes(string apiVersion, string kind) => BuiltIn.ClaimKindOf(apiVersion, kind) is { } ours
        ? ours == BuiltIn.ClaimKindOf(TypeVersion, TypeKind)
        : TypeVersion == apiVersion && (TypeKind == kind || (IsShorthand && TypeKind == Claim.KindOf(kind)));

    private Step StepOf(int index, JsonNode? step) => new(Document, $"spec.pipeline[{index}].input", step.Field("input"));
}
