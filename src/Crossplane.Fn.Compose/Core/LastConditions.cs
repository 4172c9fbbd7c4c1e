namespace Crossplane.Fn.Compose.Core;

internal static class LastConditions
{
    /// <summary>
    /// A condition as it was last written, with all its fields. Unlike <see cref="Resource.FindCondition"/>, this keeps the
    /// status of one that was set for an earlier generation.
    /// </summary>
    public static ValueView LastCondition(this Resource resource, string type) =>
        resource.Status["conditions"].Items().FirstOrDefault(condition => condition["type"].AsText() == type);
}
