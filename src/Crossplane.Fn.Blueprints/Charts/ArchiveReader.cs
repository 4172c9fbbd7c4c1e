using System.Formats.Tar;
using System.IO.Compression;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Blueprints.Charts;

/// <summary>Unpacks packaged charts into memory, never to disk. The limits hold for all that one reader unpacks.</summary>
internal sealed class ArchiveReader
{
    /// <summary>Helm's own limit.</summary>
    public const int MaxMebibytes = 100;

    public const int MaxEntries = 20_000;

    private long bytesLeft = MaxMebibytes << 20;
    private int entriesLeft = MaxEntries;

    /// <summary>True once a limit is passed, after which nothing more can be read.</summary>
    public bool IsSpent => bytesLeft < 0 || entriesLeft < 0;

    /// <exception cref="UnreadableException">It is not a packaged chart, or is past a limit.</exception>
    public ChartFiles Read(string name, Func<Stream> open)
    {
        try
        {
            using var stream = open();
            var files = new ChartFiles(name, EntriesOf(Inflate(stream, name), name), IsPackaged: true);
            return files.Children.FirstOrDefault(folder => files.Entries.ContainsKey($"{folder}/Chart.yaml")) is { } root
                ? files.Under(root)
                : throw Refusal(name, "holds no <chart>/Chart.yaml; make it with helm package");
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or FormatException
            or OverflowException or NotSupportedException or ArgumentException or InvalidOperationException)
        {
            throw Refusal(name, "is not a whole gzipped tar archive; make it again with helm package or helm dependency build");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw Refusal(name, $"cannot be read: {error.Message}");
        }
    }

    private static UnreadableException Refusal(string name, string message) => new(new Location(name), message);

    // Inflated first, so that the limit also holds for long headers and for entries that are skipped.
    private MemoryStream Inflate(Stream packed, string name)
    {
        using var gzip = new GZipStream(packed, CompressionMode.Decompress);
        var tar = new MemoryStream();
        var chunk = new byte[1 << 16];
        while (gzip.Read(chunk) is > 0 and var count)
        {
            bytesLeft -= count;
            if (bytesLeft < 0)
            {
                throw Refusal(name, $"the chart unpacks to more than {MaxMebibytes} MiB; leave large files out with .helmignore");
            }

            tar.Write(chunk, 0, count);
        }

        tar.Position = 0;
        return tar;
    }

    private Dictionary<string, Func<Stream>> EntriesOf(MemoryStream tar, string name)
    {
        var entries = new Dictionary<string, Func<Stream>>();
        using var reader = new TarReader(tar, leaveOpen: true);
        while (reader.GetNextEntry() is { } entry)
        {
            if (--entriesLeft < 0)
            {
                throw Refusal(name, $"the chart has more than {MaxEntries} files; leave some out with .helmignore");
            }

            if (entry.EntryType is TarEntryType.RegularFile or TarEntryType.V7RegularFile)
            {
                var (start, length) = entry.Length == 0 ? (0, 0) : checked(((int)entry.DataOffset, (int)entry.Length));
                var path = string.Join('/', entry.Name.Split('/', '\\').Where(part => part is not ("" or ".")));
                entries[path] = (long)start + length <= tar.Length
                    ? () => new MemoryStream(tar.GetBuffer(), start, length, writable: false)
                    : throw new EndOfStreamException();
            }
        }

        return entries;
    }
}
