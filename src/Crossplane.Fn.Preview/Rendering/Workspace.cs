using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.GitOps;
using Crossplane.Fn.Preview.Repositories;
using Crossplane.Fn.Preview.Schemas;

namespace Crossplane.Fn.Preview.Rendering;

/// <param name="Flavour">Null to go by each claim: namespaced if it has <c>spec.crossplane</c>.</param>
/// <param name="Namespace">For claims that name none.</param>
public sealed record Destination(Flavour? Flavour = null, string Namespace = "default")
{
    /// <summary>Functions that are running, by the name that a Composition calls them.</summary>
    public IReadOnlyDictionary<string, OutsideFunction>? Functions { get; init; }
}

/// <summary>A Composition or Settings, and where they apply.</summary>
public sealed record Offer<T>(T Item, Document Document, Placement Placement);

/// <summary>A set of objects, sorted into claims and what composes them. Everything else is passed over.</summary>
public sealed class Workspace
{
    private readonly Destination destination;
    private readonly ICollection<Problem> problems;
    private readonly ILookup<string, Definition> definitions;
    private readonly HashSet<(string ApiVersion, string Kind)> composedKinds;
    private readonly List<ClaimSource> claims = [];
    private readonly List<ClaimSource> unfit = [];

    public Workspace(IEnumerable<Document> documents, Destination destination, ICollection<Problem> problems)
        : this(InWorkingFolder(documents), destination, problems)
    {
    }

    private Workspace(List<PlacedObject> objects, Destination destination, ICollection<Problem> problems)
    {
        this.destination = destination;
        this.problems = problems;
        definitions = objects.Where(placed => placed.Document.Kind == CrossplaneApi.Xrd)
            .Select(xrd => new Definition(xrd.Document.Json))
            .OrderByDescending(definition => definition.Flavour == (destination.Flavour ?? Flavour.Claims))
            .ToLookup(definition => definition.Group);
        Compositions = Offers(objects, Composition.IsOne, document => new Composition(document, destination.Functions));
        Settings = Offers(objects, IsSettings, document => new Step(document, "", document.Json));

        var ours = Compositions.Where(offer => offer.Item.Steps.Count > 0).ToList();
        composedKinds = [.. ours.Select(offer => (offer.Item.TypeVersion, offer.Item.TypeKind))];
        var inputs = ours.Select(offer => offer.Document).Concat(Settings.Select(offer => offer.Document));
        problems.AddRange(inputs.SelectMany(Remarks));
        foreach (var placed in objects)
        {
            Read(placed);
        }
    }

    public IReadOnlyList<Offer<Composition>> Compositions { get; }

    /// <summary>Settings that are documents of their own. One stands in for the input of a step that has none.</summary>
    public IReadOnlyList<Offer<Step>> Settings { get; }

    /// <summary>Those that fit their schema.</summary>
    public IReadOnlyList<ClaimSource> Claims => claims;

    /// <summary>Those that do not.</summary>
    public IReadOnlyList<ClaimSource> Unfit => unfit;

    /// <summary>True if some Settings could not be read. Judged by the defaults, claims would be blamed for that.</summary>
    public bool LacksSettings { get; private set; }

    public static Workspace Of(Inventory inventory, Destination destination, ICollection<Problem> problems)
    {
        problems.AddRange(inventory.Problems);
        var workspace = new Workspace(inventory.Objects, destination, problems);
        workspace.LacksSettings |= inventory.Scan.HasBrokenSettings;
        return workspace;
    }

    /// <summary>Null for a kind that is not known here.</summary>
    public Definition? DefinitionOf(string apiVersion, string kind) =>
        definitions[apiVersion.Split('/')[0]].FirstOrDefault(known => known.Defines(apiVersion, kind));

    /// <summary>Whether this kind can be composed here.</summary>
    internal bool Composes(string apiVersion, string kind) => BuiltIn.ClaimKindOf(apiVersion, kind) is not null
        || composedKinds.Any(composed => composed.ApiVersion == apiVersion && Claim.KindOf(composed.Kind) == Claim.KindOf(kind));

    /// <summary>Holds a child to its schema, as if a file held it.</summary>
    internal (ClaimSource Source, bool Fits) Adopt(Document child, Parentage parentage)
    {
        var parent = parentage.Parent.Source;
        var definition = DefinitionOf(child, parent.Claim.IsNamespacedComposite ? Flavour.Namespaced : Flavour.Claims);
        var fits = Fits(child, definition);
        if (child.Kind == definition?.ClaimKind && child.Namespace is null)
        {
            var message = $"is a claim, which needs a namespace; write {definition.CompositeKind}, or set one";
            problems.Add(child.Error("kind", message));
        }

        var inNamespace = child.Namespace ?? parent.Claim.Namespace ?? destination.Namespace;
        return (new ClaimSource(new PlacedObject(child, parent.Placement), definition, inNamespace, parentage), fits);
    }

    private static bool IsSettings(Document document) => document is { ApiVersion: Api.InputVersion, Kind: Api.Settings };

    private static List<PlacedObject> InWorkingFolder(IEnumerable<Document> documents)
    {
        var placement = Placement.OfFolder(".", Path.GetFullPath("."));
        return [.. documents.Select(document => new PlacedObject(document, placement))];
    }

    private static List<Offer<T>> Offers<T>(List<PlacedObject> objects, Func<Document, bool> isOne, Func<Document, T> read) =>
    [
        .. from placed in objects
           where isOne(placed.Document)
           select new Offer<T>(read(placed.Document), placed.Document, placed.Placement),
    ];

    private static IEnumerable<Problem> Remarks(Document document)
    {
        var unjudged =
            from unknown in document.Unknowns
            where unknown.Matters && StandIns.Covers(document, unknown.Path)
            let message = $"is not checked: these files do not tell the value of {unknown.Source}"
            select document.Warning(unknown.Path, message);
        return RespelledKeys.In(document).Concat(unjudged);
    }

    private void Read(PlacedObject placed)
    {
        var document = placed.Document;
        var definition = DefinitionOf(document, destination.Flavour);
        if (definition is null && !composedKinds.Contains((document.ApiVersion, document.Kind)))
        {
            if (UnknownKinds.FaultOf(document) is { } fault)
            {
                problems.Add(fault);
                LacksSettings |= UnknownKinds.SeemsSettings(document);
            }

            return;
        }

        problems.AddRange(Remarks(document));
        var fits = Fits(document, definition);
        (fits ? claims : unfit).Add(new ClaimSource(placed, definition, document.Namespace ?? destination.Namespace));
    }

    private Definition? DefinitionOf(Document document, Flavour? flavour)
    {
        if (BuiltIn.ClaimKindOf(document.ApiVersion, document.Kind) is not { } claimKind)
        {
            return DefinitionOf(document.ApiVersion, document.Kind);
        }

        // Only the claims flavour has kinds such as XPostgresDatabase.
        if (document.Kind != claimKind)
        {
            return BuiltIn.DefinitionOf(claimKind, Flavour.Claims);
        }

        var implied = document.Json.At("spec", "crossplane") is null ? Flavour.Claims : Flavour.Namespaced;
        return BuiltIn.DefinitionOf(claimKind, flavour ?? implied);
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

        var faults = new List<Problem>();
        schema.ApplyDefaults(document.Json);
        new SchemaCheck(document, faults).Check(document.Json, schema, "");
        faults.RemoveAll(fault => document.IsUnknown(fault.Field));
        if (faults.Count == 0)
        {
            faults.AddRange(RuleCheck.Of(document, schema, before: null));
        }

        problems.AddRange(faults);
        return !faults.HasErrors();
    }
}
