using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Expressions;
using Crossplane.Fn.Compose.Resources;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Validation;

/// <summary>Holds what a Composition reads, and the status that it writes, to the XRDs.</summary>
public static class InputPaths
{
    /// <summary>Null if one of the schemas has that path, or if there are none to judge by.</summary>
    public static string? FaultOf(IEnumerable<string> steps, IReadOnlyList<Schema> schemas)
    {
        if (schemas.Count == 0)
        {
            return null;
        }

        foreach (var step in steps)
        {
            var next = schemas
                .Select(schema => step.All(char.IsAsciiDigit) ? schema.Items ?? schema.Field(step) : schema.Field(step))
                .OfType<Schema>()
                .ToList();
            if (next.Count == 0)
            {
                return $"the XRD has no {step} there{Spelling.Hint(step, schemas[0].Properties.Keys)}";
            }

            schemas = next;
        }

        return null;
    }

    internal static IEnumerable<Problem> In(Composition composition, Workspace workspace)
    {
        var own = SchemasOf(composition.TypeVersion, composition.TypeKind, workspace);
        return
            from step in composition.Steps
            where step.IsResources
            from fault in OfReads(step.Input, own, workspace).Concat(OfStatus(step.Input.Field("status"), ["status"], own))
            select composition.Document.Error(step.FieldOf(fault.Field), fault.Message) with { IsWarning = fault.IsWarning };
    }

    // A wrong from is only a warning, because a Composition with one works as long as the from has a default.
    private static IEnumerable<PathFault> OfReads(JsonNode? input, List<Schema> own, Workspace workspace) =>
        from use in Use.InInput(input)
        from read in use.Reads
        let fault = read.Root is "spec" or "status" or "metadata" ? FaultOf(read.Steps, own) : OfResource(read, input, workspace)
        where fault is not null
        select new PathFault(use.Field, $"reads {read}, but {fault}", IsWarning: !use.IsExpression);

    private static string? OfResource(PathRead read, JsonNode? input, Workspace workspace)
    {
        var name = read.Steps is ["resources", var named, ..] ? named : null;
        var template = input.Field("resources").Items().FirstOrDefault(each => each.Field("name").AsText() == name);
        var schemas = SchemasOf($"{template.At("base", "apiVersion")}", $"{template.At("base", "kind")}", workspace);

        // The path starts with resources and the name and, for a template with forEach, goes on with the item.
        var leadingSteps = template.Field("forEach") is null ? 2 : 3;
        return FaultOf(read.Steps.Skip(leadingSteps), schemas);
    }

    private static IEnumerable<PathFault> OfStatus(JsonNode? written, string[] path, List<Schema> own)
    {
        if (written is not null && FaultOf(path, own) is { } fault)
        {
            return [new PathFault($"input.{string.Join('.', path)}", $"cannot be written: {fault}", IsWarning: false)];
        }

        var isComputed = written.Fields().Any(field => field.Key.StartsWith('$')) || FieldPath.ReferenceIn(written) is not null;
        return isComputed ? [] : written.Fields().SelectMany(field => OfStatus(field.Value, [.. path, field.Key], own));
    }

    /// <summary>One for each flavour; none for a kind whose XRD is not known.</summary>
    private static List<Schema> SchemasOf(string apiVersion, string kind, Workspace workspace)
    {
        Definition?[] definitions = BuiltIn.ClaimKindOf(apiVersion, kind) is { } ours
            ? [.. BuiltIn.InBothFlavours(ours)]
            : [workspace.DefinitionOf(apiVersion, kind)];
        return [.. definitions.Select(definition => definition?.ObservedSchemaOf(apiVersion)).OfType<Schema>()];
    }

    private sealed record PathFault(string Field, string Message, bool IsWarning);
}
