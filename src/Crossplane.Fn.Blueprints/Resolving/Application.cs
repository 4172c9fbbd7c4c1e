using Crossplane.Fn.Pool;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;

namespace Crossplane.Fn.Blueprints.Resolving;

/// <summary>What a user asks for besides the config. Null leaves a choice to the Blueprint.</summary>
public sealed record ApplicationChoices(
    string? Name, string? Namespace, string? Size, string? Mode, IReadOnlyList<string> Regions)
{
    public Flavour? Flavour { get; init; }

    /// <summary>The name of one of the Blueprint's Compositions, or <c>default</c> for the platform's.</summary>
    public string? Composition { get; init; }

    /// <summary>A file or folder with the claims of the other Applications.</summary>
    public string? Siblings { get; init; }
}

/// <summary>One installation of a Blueprint: its choices, settled and checked.</summary>
internal sealed record Application(string Name, string? Namespace, string? Size, string Mode, IReadOnlyList<string> Regions)
{
    public Flavour? Flavour { get; private init; }

    public string? Composition { get; private init; }

    public string? Siblings { get; private init; }

    /// <exception cref="UsageException">The Blueprint does not offer that, or Kubernetes would not take a name.</exception>
    public static Application Choose(Blueprint blueprint, ApplicationChoices choices)
    {
        var (name, space, size, mode, regions) = choices;
        var placement = PlacementSchema.Of(blueprint);
        var application = new Application(name ?? blueprint.Name, space, size, mode ?? placement.Default, regions)
        {
            Flavour = choices.Flavour,
            Composition = choices.Composition,
            Siblings = choices.Siblings,
        };
        var isPlaced = mode is not null || regions.Count > 0 || placement.MinRegions > 1;
        var fault = application.FaultOfNames()
            ?? application.FaultOfSize(blueprint)
            ?? (isPlaced ? application.FaultOfPlacement(placement) : null);
        return fault is null ? application : throw new UsageException(fault);
    }

    private string? FaultOfNames()
    {
        const string Form = "takes up to 63 lower-case letters, digits and hyphens";
        return this switch
        {
            _ when !DomainName.IsLabel(Name) => $"--name {Form}, such as blog.",
            _ when Namespace is not null && !DomainName.IsLabel(Namespace) => $"--namespace {Form}.",
            _ when !Regions.All(DomainName.IsLabel) => "--regions takes region codes, such as fsn,hel.",
            _ when Regions.Distinct().Count() < Regions.Count => "--regions names a region twice.",
            _ when Siblings is not null && !Path.Exists(Siblings) =>
                $"{Siblings} does not exist. Give --siblings a file or folder with the other Applications' claims.",
            _ => null,
        };
    }

    private string? FaultOfSize(Blueprint blueprint)
    {
        var offered = blueprint.Overlays.Fields().Select(overlay => overlay.Key).ToList();
        var sizes = offered.Count > 0 ? offered : Blueprint.Sizes;
        return Size is null || sizes.Contains(Size)
            ? null
            : $"--size must be one of {string.Join(", ", sizes)} for this Blueprint.";
    }

    private string? FaultOfPlacement(PlacementSchema placement)
    {
        var least = Math.Max(placement.MinRegions, Mode == PlacementSchema.HotStandby ? 2 : 1);
        var count = Mode == PlacementSchema.SingleRegion ? Math.Max(Regions.Count, 1) : Regions.Count;
        return this switch
        {
            _ when !placement.Modes.Contains(Mode) =>
                $"--placement must be one of {string.Join(", ", placement.Modes)} for this Blueprint.",
            _ when Mode == PlacementSchema.SingleRegion && count > 1 =>
                "single-region takes one region; for more, give --placement.",
            _ when Mode != PlacementSchema.SingleRegion && count < least =>
                $"{Mode} needs at least {least} in --regions, such as fsn,hel.",
            _ when count > placement.MaxRegions => $"--regions takes at most {placement.MaxRegions} for this Blueprint.",
            _ => null,
        };
    }
}
