using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Compose.Resources;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Schemas;
using Crossplane.Fn.Preview.Validation;

namespace Crossplane.Fn.Blueprints.Checks;

/// <summary>A Blueprint's Composition must be for a shared XRD, and read only fields that it has.</summary>
/// <param name="xrds">The XRDs that the Blueprints themselves bring to the shared group.</param>
/// <param name="problems">Gets the findings.</param>
internal sealed class CompositionCheck(IReadOnlyList<Document> xrds, ICollection<Problem> problems)
{
    private const string TypeField = "spec.compositeTypeRef";

    private readonly List<Definition> definitions = [.. xrds.Select(xrd => new Definition(xrd.Json))];

    public static void Run(IReadOnlyList<Blueprint> blueprints, ICollection<Problem> problems)
    {
        var documents = (
            from blueprint in blueprints
            from document in blueprint.ReadCompositionsFolder(problems)
            select (Blueprint: blueprint, Document: document)).ToList();
        var xrds = documents.Select(each => each.Document).Where(document => document.Kind == CrossplaneApi.Xrd);
        var check = new CompositionCheck([.. xrds], problems);
        foreach (var (blueprint, document) in documents)
        {
            if (Composition.IsOne(document))
            {
                check.Check(new Composition(document), blueprint);
            }
            else if (document.Json.At("spec", "compositeTypeRef") is not null)
            {
                problems.Add(document.Error("kind", "must be Composition, with apiVersion: apiextensions.crossplane.io/v1"));
            }
        }
    }

    private void Check(Composition composition, Blueprint blueprint)
    {
        var document = composition.Document;

        // The second ending is that of an XRD's default Composition.
        var suffix = $".bp-{blueprint.Name}";
        if (composition.Name.Length == 0)
        {
            problems.Add(document.Error("metadata.name", $"is missing; give one such as postgres-database{suffix}"));
        }
        else if (!Array.Exists([suffix, $".{Api.Group}"], ending => composition.Name.EndsWith(ending, StringComparison.Ordinal)))
        {
            problems.Add(document.Warning("metadata.name", $"should end in {suffix}, since a cluster has only one of each name"));
        }

        var schemas = SchemasOf(composition);
        var misread = (
            from read in FieldsRead(document)
            let fault = InputPaths.FaultOf(FieldPath.Parse(read.Path) ?? [], schemas)
            where fault is not null
            select document.Error(read.Field, $"reads {read.Path}, but {fault}")).ToList();
        problems.AddRange(misread);

        // The validator only warns of a wrong from, which is an error here.
        var found = new List<Problem>();
        Validator.Check(new Workspace([.. xrds, document], new Destination(), found), dynadotLayout: null, found);
        problems.AddRange(found.Where(problem => !(problem.IsWarning && misread.Exists(error => error.Field == problem.Field))));
    }

    // Those of the XR in each flavour. None, with a problem, if the XRD is not known.
    private List<Schema> SchemasOf(Composition composition)
    {
        var (document, version, kind) = (composition.Document, composition.TypeVersion, composition.TypeKind);
        if (!version.StartsWith($"{Api.Group}/", StringComparison.Ordinal))
        {
            problems.Add(document.Error($"{TypeField}.apiVersion", $"must be {Api.Version}: Blueprints share that group's XRDs"));
            return [];
        }

        List<Definition> candidates = BuiltIn.ClaimKindOf(version, kind) is { } ours
            ? [.. BuiltIn.InBothFlavours(ours)]
            : [.. definitions.Where(definition => definition.Defines(version, kind))];
        var schemas = candidates.Select(xrd => xrd.SchemaOf(version, xrd.CompositeKind)).OfType<Schema>().ToList();
        if (candidates.Count == 0)
        {
            problems.Add(UnknownKind(document, kind));
        }
        else if (schemas.Count == 0)
        {
            problems.Add(document.Error($"{TypeField}.apiVersion", $"must be {string.Join(" or ", candidates[0].ApiVersions)}"));
        }

        return schemas;
    }

    // The platform has XRDs of its own in the group, so only a near miss is certain to be wrong.
    private Problem UnknownKind(Document document, string kind)
    {
        const string Field = $"{TypeField}.kind";
        var kinds = BuiltIn.Kinds.Concat(definitions.Select(definition => definition.CompositeKind)).ToList();
        return Spelling.Nearest(kind, kinds) switch
        {
            { } meant => document.Error(Field, $"is not a shared XRD; did you mean {meant}?"),
            _ when kind.Length == 0 => document.Error(Field, $"is missing; the kinds are {string.Join(", ", kinds)}"),
            _ => document.Warning(Field, "is not among the XRDs known here, so its fields are not checked; "
                + "add the Blueprint that defines it to the command"),
        };
    }

    private static IEnumerable<(string Field, string Path)> FieldsRead(Document document) =>
        from entry in document.Json.Walk()
        let steps = entry.Path.Split('.')
        let read = steps.Contains("base") ? ReadByTemplate(entry.Value) : ReadByPatch(entry.Value)
        where read is not null && !steps.Contains("$literal")
        select (entry.Path, read);

    private static string? ReadByTemplate(JsonNode value) =>
        value.FieldName() == "from" ? FieldPath.ReferenceIn(value.Parent) : null;

    private static string? ReadByPatch(JsonNode value)
    {
        // A fromFieldPath stands in a patch itself, or in an item of its combine.variables.
        var isVariable = value.Parent?.Parent.FieldName() == "variables";
        var patch = isVariable ? value.Parent?.Parent?.Parent?.Parent : value.Parent;
        var readsComposite = patch.Field("type").AsText() is null or "FromCompositeFieldPath" or "CombineFromComposite";
        return value.FieldName() == "fromFieldPath" && patch?.Parent.FieldName() == "patches" && readsComposite
            ? value.AsText()
            : null;
    }
}
