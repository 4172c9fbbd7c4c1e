using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Rendering;

/// <param name="Flavour">Null to go by each claim: namespaced if it has <c>spec.crossplane</c>.</param>
/// <param name="Namespace">For claims that name none.</param>
public sealed record Destination(Flavour? Flavour = null, string Namespace = "default");

/// <summary>A set of documents, sorted into claims and what composes them. Everything else is passed over.</summary>
public sealed class Workspace
{
    private readonly Destination destination;
    private readonly ICollection<Problem> problems;
    private readonly Kustomizations kustomizations;
    private readonly List<Definition> definitions;

    public Workspace(IReadOnlyList<Document> documents, Destination destination, ICollection<Problem> problems)
    {
        this.destination = destination;
        this.problems = problems;
        kustomizations = new Kustomizations(documents);
        var whole = documents.Where(document => !kustomizations.IsPatch(document)).ToList();
        definitions =
            [.. whole.Where(document => document.Kind == "CompositeResourceDefinition").Select(xrd => new Definition(xrd.Json))];
        Compositions = [.. whole.Where(Composition.IsOne).Select(document => new Composition(document))];
        Settings = [.. whole.Where(IsSettings).Select(document => new Step(document, "", document.Json))];
        Claims = [.. whole.Select(ReadClaim).OfType<ClaimSource>()];
        var inputs = Compositions.SelectMany(composition => composition.Steps).Concat(Settings);
        problems.AddRange(inputs.Select(step => step.Source!).Distinct().SelectMany(RespelledKeys.In));
    }

    public IReadOnlyList<Composition> Compositions { get; }

    /// <summary>Settings that are documents of their own. One stands in for the input of a step that has none.</summary>
    public IReadOnlyList<Step> Settings { get; }

    /// <summary>Those that fit their schema.</summary>
    public IReadOnlyList<ClaimSource> Claims { get; }

    /// <summary>Counts also those that do not.</summary>
    public int ClaimCount { get; private set; }

    private static bool IsSettings(Document document) => document is { ApiVersion: Api.InputVersion, Kind: Api.Settings };

    private ClaimSource? ReadClaim(Document document)
    {
        var definition = DefinitionOf(document);
        if (definition is null
            && !Compositions.Any(known => known.Steps.Count > 0 && known.Composes(document.ApiVersion, document.Kind)))
        {
            ReportMisspelling(document);
            return null;
        }

        ClaimCount++;
        problems.AddRange(RespelledKeys.In(document));
        var written = document.Json.Field("metadata").Field("namespace").AsText();
        var inNamespace = kustomizations.NamespaceOf(document) ?? written ?? destination.Namespace;
        return Fits(document, definition) ? new ClaimSource(document, definition, inNamespace) : null;
    }

    private Definition? DefinitionOf(Document document)
    {
        if (BuiltIn.ClaimKindOf(document.ApiVersion, document.Kind) is not { } claimKind)
        {
            return definitions.Find(definition => definition.Defines(document.ApiVersion, document.Kind));
        }

        var implied = document.Json.Field("spec").Field("crossplane") is null ? Flavour.Claims : Flavour.Namespaced;
        return BuiltIn.DefinitionOf(claimKind, claimKind != document.Kind ? Flavour.Claims : destination.Flavour ?? implied);
    }

    private bool Fits(Document document, Definition? definition)
    {
        var schema = definition is null
            ? InjectedFields.AddTo(Schema.Anything, [])
            : definition.SchemaOf(document.ApiVersion, document.Kind);
        if (schema is null)
        {
            problems.Add(document.Error("apiVersion", $"must be {string.Join(" or ", definition!.ApiVersions)}"));
            return false;
        }

        var before = problems.Count;
        schema.ApplyDefaults(document.Json);
        new SchemaCheck(document, problems).Check(document.Json, schema, "");
        return problems.Count == before;
    }

    // OpenOva has other kinds in our group, and others may have kinds of our names, so only a near miss counts.
    private void ReportMisspelling(Document document)
    {
        var group = document.ApiVersion.Split('/')[0];
        if (group == Api.Group && document.Kind.Length == 0)
        {
            problems.Add(document.Error("kind", $"is missing; the kinds are {string.Join(", ", BuiltIn.Kinds)}"));
        }
        else if (group == Api.Group && Spelling.Nearest(document.Kind, BuiltIn.Kinds) is { } kind)
        {
            problems.Add(document.Error("kind", BuiltIn.Kinds.Contains(document.Kind)
                ? $"needs apiVersion: {Api.Version}"
                : $"is not a known kind; did you mean {kind}?"));
        }
        else if (BuiltIn.Kinds.Contains(document.Kind) && (group.Length == 0 || Spelling.Nearest(group, [Api.Group]) is not null))
        {
            problems.Add(document.Error("apiVersion", $"must be {Api.Version}"));
        }
        else if (document.Kind == Api.Settings && !IsSettings(document) && Spelling.Nearest(group, [Api.Group]) is not null)
        {
            problems.Add(document.Error("apiVersion", $"must be {Api.InputVersion}"));
        }
    }
}
