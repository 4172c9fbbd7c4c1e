using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>How much the repository says about where objects go.</summary>
public enum PlaceKind
{
    /// <summary>Plain files.</summary>
    Folder,

    /// <summary>A kustomization that nothing else in the repository lists or applies.</summary>
    Overlay,

    /// <summary>A folder of Flux Kustomizations or Argo CD Applications. Two of them may well share a cluster.</summary>
    Entry,

    /// <summary>A cluster, which is certainly not the one of another such place.</summary>
    Cluster,
}

/// <summary>Where an object is applied, and by what.</summary>
/// <param name="Kind">What the place is.</param>
/// <param name="Place">Its name in every revision: a folder from the repository's top, or a remote cluster.</param>
/// <param name="Folder">The absolute path of that folder.</param>
public sealed record Placement(PlaceKind Kind, string Place, string Folder)
{
    /// <summary>For an object that is looked at before its place is known.</summary>
    internal static Placement None { get; } = OfFolder("", "");

    /// <summary>Claims with the same scope are taken to share a cluster.</summary>
    public string Scope { get; init; } = Place;

    /// <summary>For a folder or an overlay: the file that it starts from, from the repository's top.</summary>
    public string? Start { get; init; }

    public Owner? Owner { get; init; }

    /// <summary>True for a cluster that is applied to from another one.</summary>
    public bool IsRemote { get; init; }

    /// <summary>True where Kustomize could not be run, so that the object is as it is written and not as it is applied.</summary>
    public bool IsUnbuilt { get; init; }

    /// <summary>The place, where it tells more than an object's file does.</summary>
    public string? Shown => Kind == PlaceKind.Folder || Place == "." ? null : Place;

    /// <summary>The place and the owner, which tell an object from its namesakes in every revision.</summary>
    internal string Key => $"{Place} {Owner?.Name}";

    /// <summary>Whether the two are certainly different clusters.</summary>
    public bool IsApartFrom(Placement other) =>
        Kind == PlaceKind.Cluster && other.Kind == PlaceKind.Cluster && Place != other.Place;

    public static Placement OfFolder(string place, string folder) => new(PlaceKind.Folder, place, folder) { Scope = "" };
}

public sealed record PlacedObject(Document Document, Placement Placement);
