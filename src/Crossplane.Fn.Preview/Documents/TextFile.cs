using System.Text;

namespace Crossplane.Fn.Preview.Documents;

/// <summary>The text of a user's file. This is the one place that knows about encodings and line ends.</summary>
/// <param name="Name">The path as the user gave it.</param>
/// <param name="Text">With line feeds only. Bytes that the encoding does not allow are U+FFFD.</param>
/// <param name="Fault">Why the text cannot be trusted, if so.</param>
public sealed record TextFile(string Name, string Text, Problem? Fault = null)
{
    private const int MaxBytes = Limits.FileMebibytes << 20;

    public static TextFile Read(string path) => Read(path, () => File.OpenRead(path));

    public static TextFile Read(string name, Func<Stream> open)
    {
        try
        {
            using var stream = open();
            return Read(name, stream);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return new TextFile(name, "", new Problem(new Location(name), "", $"cannot be read: {error.Message}"));
        }
    }

    public static TextFile Read(string name, Stream stream)
    {
        using var bytes = new MemoryStream();
        Span<byte> chunk = stackalloc byte[8192];
        while (bytes.Length <= MaxBytes && stream.Read(chunk) is > 0 and var count)
        {
            bytes.Write(chunk[..count]);
        }

        var file = Decode(name, bytes.GetBuffer().AsSpan(0, (int)bytes.Length));
        return bytes.Length <= MaxBytes
            ? file
            : file with { Fault = new Problem(new Location(name), "", $"is larger than {Limits.FileMebibytes} MiB; split it") };
    }

    public Location Locate(int index)
    {
        var before = Text.AsSpan(0, index);
        return new Location(Name, before.Count('\n') + 1, index - before.LastIndexOf('\n'));
    }

    private static TextFile Decode(string name, ReadOnlySpan<byte> bytes)
    {
        var encoding = Detect(bytes);
        var decoded = encoding.GetString(bytes);
        var text = decoded.TrimStart('\uFEFF').Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');

        var file = new TextFile(name, text);
        var stray = text.IndexOf('\uFFFD', StringComparison.Ordinal);
        if (stray < 0 || bytes.SequenceEqual(encoding.GetBytes(decoded)))
        {
            return file;
        }

        var message = $"is not valid {encoding.WebName.ToUpperInvariant()} here; save the file as UTF-8";
        return file with { Fault = new Problem(file.Locate(stray), "", message) };
    }

    // Without a byte-order mark, the zeros around the first character tell, as in the YAML specification.
    private static Encoding Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, _, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
        _ => Encoding.UTF8,
    };
}
