using Crossplane.Fn.Preview.Files;
using Crossplane.Fn.Preview.GitOps;

namespace Crossplane.Fn.Preview.Rendering;

/// <summary>
/// A repository for several clusters has Compositions and Settings for each. A claim gets those of its own cluster, or else
/// those that share most of its path.
/// </summary>
internal sealed class NearestOffers<T>(IReadOnlyList<Offer<T>> offers)
{
    private const int MostCompared = 10;

    private readonly ILookup<string, Offer<T>> byPlace = offers.ToLookup(offer => offer.Placement.Place);
    private readonly ILookup<string, Offer<T>> byFolder = offers.ToLookup(offer => offer.Placement.Folder);

    private readonly ILookup<string, Offer<T>> below = offers
        .SelectMany(offer => offer.Placement.Folder.Upwards().Select(folder => (folder, offer)))
        .ToLookup(entry => entry.folder, entry => entry.offer);

    // So that apps/production finds platform/production.
    private readonly ILookup<(string Folder, string Name), Offer<T>> namedBelow = offers
        .SelectMany(offer => offer.Placement.Folder.Upwards().Select(folder => (folder, offer)))
        .ToLookup(entry => (entry.folder, Path.GetFileName(entry.offer.Placement.Folder)), entry => entry.offer);

    /// <summary>The nearest ones that <paramref name="fits"/> accepts; several if they are equally near.</summary>
    public List<Offer<T>> For(Placement claim, Func<Offer<T>, bool> fits)
    {
        if (offers.Count == 0)
        {
            return [];
        }

        var name = Path.GetFileName(claim.Folder);
        return claim.Folder.Upwards()
            .SelectMany(folder => new[] { byFolder[folder], namedBelow[(folder, name)], below[folder] })
            .Prepend(byPlace[claim.Place])
            .Select(group => group.Where(offer => !offer.Placement.IsApartFrom(claim) && fits(offer)).Take(MostCompared).ToList())
            .FirstOrDefault(found => found.Count > 0) ?? [];
    }
}
