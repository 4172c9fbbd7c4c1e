using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>A Composition among the inputs: a pipeline, or the Blueprint guide's <c>spec.resources</c> shorthand.</summary>
public sealed class Composition
{
    public const string FunctionName = "openova-io-function-compose";

    public Composition(Document document, IReadOnlyDictionary<string, OutsideFunction>? functions = null)
    {
        Document = document;
        var spec = document.Json.Field("spec");
        TypeVersion = spec.At("compositeTypeRef", "apiVersion").AsText() ?? "";
        TypeKind = spec.At("compositeTypeRef", "kind").AsText() ?? "";

        var pipeline = spec.Field("pipeline").Items().ToList();
        IsShorthand = pipeline.Count == 0 && Shorthand.IsOne(spec);
        var steps = pipeline.Select((step, index) => StepOf(step, $"spec.pipeline[{index}]", functions)).ToList();
        Steps = IsShorthand ? [new Step(document, "spec", Shorthand.InputOf(spec))] : [.. steps.OfType<Step>()];
        OtherSteps = [.. pipeline.Where((_, index) => steps[index] is null).Select(step => step.Field("step").AsText() ?? "")];
        FunctionNames = [.. pipeline.Select(FunctionOf)];
    }

    /// <summary>The fields by which a claim or an XR chooses its Composition.</summary>
    public static IEnumerable<string> SelectionFields => InjectedFields.Selection.Select(selecting => selecting.Name);

    public Document Document { get; }

    public string Name => Document.Name;

    public string TypeVersion { get; }

    public string TypeKind { get; }

    public bool IsShorthand { get; }

    /// <summary>Those that call function-compose, or a function that is running. Without any, it is not rendered.</summary>
    public IReadOnlyList<Step> Steps { get; }

    /// <summary>The names of the steps that call other functions.</summary>
    public IReadOnlyList<string> OtherSteps { get; }

    public IReadOnlyList<string> FunctionNames { get; }

    public static bool IsOne(Document document) => document is { Kind: CrossplaneApi.Composition, Group: CrossplaneApi.Group };

    /// <summary>
    /// For our own kinds and in shorthand, either flavour's name will do: the guide writes PostgresDatabase for both.
    /// </summary>
    public bool Composes(string apiVersion, string kind) => BuiltIn.ClaimKindOf(apiVersion, kind) is { } ours
        ? ours == BuiltIn.ClaimKindOf(TypeVersion, TypeKind)
        : TypeVersion == apiVersion && (TypeKind == kind || (IsShorthand && TypeKind == Claim.KindOf(kind)));

    private static string FunctionOf(JsonNode? step) => step.At("functionRef", "name").AsText() ?? "";

    private Step? StepOf(JsonNode? written, string path, IReadOnlyDictionary<string, OutsideFunction>? functions)
    {
        var step = new Step(Document, $"{path}.input", written.Field("input"));
        if (functions?.GetValueOrDefault(FunctionOf(written)) is { } function)
        {
            return step with { Outside = new OutsideStep(function, Document, path, written) };
        }

        return ComposeStep.IsOne(written) ? step : null;
    }
}
