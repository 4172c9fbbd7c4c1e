using System.Text.RegularExpressions;
using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Files;

namespace Crossplane.Fn.Preview.GitOps;

/// <summary>Tells whether a source is the repository at hand. An address is weak evidence: forks and mirrors differ.</summary>
/// <param name="Checkout">Its files.</param>
/// <param name="Tops">The folders that a source's paths may start from, the likeliest first.</param>
internal sealed partial record OwnRepository(Checkout Checkout, IReadOnlyList<string> Tops)
{
    private readonly Lazy<List<string>> remotes = new(() => RemotesOf(Tops));
    private bool? isUsedByRemote;

    /// <summary>The addresses of the Git sources that the repository names.</summary>
    public IEnumerable<string> SourceAddresses { get; init; } = [];

    // Once one source has the address of a remote, this is no fork, and another address means another repository.
    private bool IsUsedByRemote => isUsedByRemote ??= SourceAddresses.Select(Bare).Any(remotes.Value.Contains);

    /// <summary>An address without what differs between SSH and HTTPS.</summary>
    public static string Bare(string? address) => Decoration().Replace(address ?? "", "").Replace(':', '/').ToLowerInvariant();

    public static IEnumerable<string> AddressesIn(Document document) => document.Kind switch
    {
        "GitRepository" => [document.TextAt("spec.url") ?? ""],
        "Application" => [document.TextAt("spec.source.repoURL") ?? document.TextAt("spec.sources[0].repoURL") ?? ""],
        _ => [],
    };

    /// <summary>The folder that <paramref name="path"/> starts from; null if the source is another repository.</summary>
    /// <param name="address">The source's; null if it is not known, and empty if it is not a Git address.</param>
    /// <param name="path">What is taken from it.</param>
    /// <param name="isOwn">True if other evidence says so already.</param>
    public string? TopFor(string? address, string path, bool isOwn)
    {
        if (Tops.Count == 0)
        {
            return null;
        }

        if (!isOwn && address is { Length: > 0 } && IsUsedByRemote && !remotes.Value.Contains(Bare(address)))
        {
            return null;
        }

        // Every repository has a top, so finding that one proves nothing.
        var isTop = Tops[0].Then(path) == Tops[0];
        var found = isTop ? null : Tops.FirstOrDefault(top => Checkout.Tree.Has(top.Then(path)));
        var seemsOwn = address is null ? isTop : remotes.Value.Contains(Bare(address));
        return found ?? (isOwn || seemsOwn ? Tops[0] : null);
    }

    private static List<string> RemotesOf(IReadOnlyList<string> tops) =>
    [
        .. from top in tops
           let config = Path.Join(top, ".git", "config")
           where File.Exists(config)
           from match in RemoteAddress().Matches(File.ReadAllText(config))
           select Bare(match.Groups[1].Value),
    ];

    [GeneratedRegex(@"^\s*url\s*=\s*(\S+)", RegexOptions.Multiline)]
    private static partial Regex RemoteAddress();

    [GeneratedRegex(@"^(\w+://)?([^/@]*@)?|:\d+(?=/)|(\.git)?/*$")]
    private static partial Regex Decoration();
}
