namespace Crossplane.Fn.Compose.Core;

/// <summary>Marks a composed resource whose loss cannot be undone, with what it holds.</summary>
public static class HoldsAnnotation
{
    public const string Key = Api.Group + "/holds";

    public const string Data = "data";
    public const string Name = "name";

    internal static bool IsOn(Resource resource) => resource.Annotation(Key) is not null;
}
