namespace Crossplane.Fn.Preview.Files;

/// <summary>Arithmetic on absolute paths that have no dots and no separator at the end. Nothing here looks at a disk.</summary>
public static class AbsolutePaths
{
    public static string Of(string path) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));

    public static string Then(this string folder, string relative) =>
        Path.TrimEndingDirectorySeparator(Path.GetFullPath(relative.Replace('\0', '?'), folder));

    public static string Parent(this string path) => Path.GetDirectoryName(path) ?? path;

    /// <summary>True also for the folder itself.</summary>
    public static bool IsWithin(this string path, string folder) =>
        path.StartsWith(folder, StringComparison.Ordinal)
        && (path.Length == folder.Length
            || path[folder.Length] == Path.DirectorySeparatorChar
            || Path.EndsInDirectorySeparator(folder));

    /// <summary>The path, and then each folder above it.</summary>
    public static IEnumerable<string> Upwards(this string path)
    {
        for (var next = path; next is not null; next = Path.GetDirectoryName(next))
        {
            yield return next;
        }
    }

    /// <summary>The way from a folder to the path, with forward slashes.</summary>
    public static string From(this string path, string folder) =>
        Path.GetRelativePath(folder, path).Replace(Path.DirectorySeparatorChar, '/');
}
