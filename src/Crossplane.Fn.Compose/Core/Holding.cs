namespace Crossplane.Fn.Compose.Core;

/// <summary>The values of <see cref="Api.HoldsAnnotation"/>.</summary>
internal static class Holding
{
    public const string Data = "data";
    public const string Name = "name";
}
