using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints;

/// <summary>The placements that a Blueprint supports. One that says nothing runs in a single region.</summary>
internal sealed record PlacementSchema(IReadOnlyList<string> Modes, string Default, double MinRegions, double? MaxRegions)
{
    public const string SingleRegion = "single-region";
    public const string ActiveActive = "active-active";
    public const string HotStandby = "active-hotstandby";

    public static IReadOnlyList<string> AllModes { get; } = [SingleRegion, ActiveActive, HotStandby];

    public static PlacementSchema Of(Blueprint blueprint)
    {
        var schema = blueprint.Spec.Field("placementSchema");
        var stated = schema.Field("default").AsText();
        List<string> modes = [.. schema.Field("modes").Items().Select(mode => $"{mode}").DefaultIfEmpty(stated ?? SingleRegion)];
        return new PlacementSchema(
            modes,
            stated ?? (modes.Contains(SingleRegion) ? SingleRegion : modes[0]),
            schema.Field("minRegions").AsNumber() ?? 1,
            schema.Field("maxRegions").AsNumber());
    }
}
