using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>A step of a pipeline that can be run here.</summary>
/// <param name="Source">The document that holds the input.</param>
/// <param name="Path">Where in it the input is; empty for a Settings that is a document of its own.</param>
/// <param name="Input">Null for none.</param>
public sealed record Step(Document? Source, string Path, JsonNode? Input)
{
    private ValueView? converted;

    public static Step WithoutInput { get; } = new(null, "", null);

    public ValueView WireInput => converted ??= Input is null ? default : ValueView.From(Input);

    /// <summary>Null for a step of function-compose, which runs in this process.</summary>
    internal OutsideStep? Outside { get; init; }

    public bool IsResources => Outside is null && Input.Field("kind").AsText() == Api.Resources;

    /// <summary>Holds the input to its schema, and says whether it fits.</summary>
    public bool Check(ICollection<Problem> problems)
    {
        if (Source is null || Input is null || Outside is not null)
        {
            return true;
        }

        var faults = new List<Problem>();
        if (BuiltIn.InputSchemaOf(Input.Field("kind").AsText() ?? "") is { } schema)
        {
            // The function gets the input as it is written. There a null can name a tier, or remove a field in a patch.
            var withoutNulls = Input.DeepClone();
            schema.ApplyDefaults(withoutNulls);
            new SchemaCheck(Source, faults).Check(withoutNulls, schema, Path);
        }
        else
        {
            faults.Add(Source.Error(FieldOf("input.kind"), $"must be {Api.Settings} or {Api.Resources}"));
        }

        faults.RemoveAll(fault => Source.IsUnknown(fault.Field));
        problems.AddRange(faults);
        problems.AddRange(TemplateSlips.In(Input.Field("resources"), JsonTree.Join(Path, "resources"), Source));
        return faults.Count == 0;
    }

    /// <summary>Points at the input or at the claim, whichever the refusal is about.</summary>
    public Problem Locate(Refusal refusal, Document claim) => refusal switch
    {
        // Settings of their own only stand in for a missing input, and do not know the Composition that lacks it.
        { Field: "input.kind" } when Path.Length == 0 => claim.Error("kind", refusal.Message),
        { IsAboutInput: true } when Source is not null => Source.Error(FieldOf(refusal.Field), refusal.Message),
        _ => claim.Error(refusal.Field, refusal.Message),
    };

    /// <summary>Where a field that starts with <c>input</c> stands in the document.</summary>
    internal string FieldOf(string inputField) => (Path + inputField["input".Length..]).TrimStart('.');
}
