namespace Crossplane.Fn.Preview.GitOps;

/// <summary>What a deliverer follows. Only the files at hand are read, whichever it is, so a change to it is unchecked.</summary>
/// <param name="Source">The source, and whatever else out of sight has a say.</param>
/// <param name="Selection">Its address and its branch or tag; null if the repository does not tell them.</param>
internal sealed record Track(string Source, string? Selection)
{
    public static Track OfAll(IReadOnlyList<Track> tracks)
    {
        static string Joined(IEnumerable<string?> parts) => string.Join(' ', parts.Distinct().Order(StringComparer.Ordinal));

        var isTold = tracks.All(track => track.Selection is not null);
        var selection = isTold ? Joined(tracks.Select(track => track.Selection)) : null;
        return new Track(Joined(tracks.Select(track => track.Source)), selection);
    }
}
