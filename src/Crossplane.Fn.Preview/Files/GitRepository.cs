using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Files;

/// <param name="Mode">Git's own, such as 100644.</param>
/// <param name="Id">Of the blob or, for a submodule, of its commit.</param>
/// <param name="Path">Where it would be in the working tree.</param>
internal sealed record GitEntry(string Mode, string Id, string Path)
{
    public bool IsLink => Mode == "120000";

    public bool IsSubmodule => Mode == "160000";

    [SuppressMessage("Security", "CA5350", Justification = "Git names a blob by this hash.")]
    public bool HasContentOf(FileInfo file)
    {
        if (file is not { Exists: true, LinkTarget: null, Length: <= Limits.FileMebibytes << 20 })
        {
            return false;
        }

        byte[] blob = [.. Encoding.ASCII.GetBytes($"blob {file.Length}\0"), .. File.ReadAllBytes(file.FullName)];
        var hash = Id.Length == 2 * SHA1.HashSizeInBytes ? SHA1.HashData(blob) : SHA256.HashData(blob);
        return Id == Convert.ToHexStringLower(hash);
    }
}

/// <summary>Reads what a checkout has committed. Git's own state is untouched.</summary>
internal sealed class GitRepository(string top) : IDisposable
{
    private readonly InstalledProgram git = InstalledProgram.Find("git")
        ?? throw new UsageException("--base needs git on the PATH. Without it, give two folders instead.");

    private Process? reader;
    private BufferedStream? replies;

    public string Top => top;

    /// <summary>Null if Git does not know the revision.</summary>
    public List<GitEntry>? EntriesOf(string revision)
    {
        if (Run("rev-parse", "--verify", "--quiet", "--end-of-options", $"{revision}^{{commit}}") is not { } commit)
        {
            return null;
        }

        var listed = Run("ls-tree", "-r", "-z", commit.TrimEnd()) ?? throw new IOException($"Git cannot list {revision}.");
        return Parse(listed, idColumn: 2);
    }

    /// <summary>The submodules as the next commit would have them.</summary>
    public IEnumerable<GitEntry> StagedSubmodules() =>
        Parse(Run("ls-files", "--stage", "-z") ?? "", idColumn: 1).Where(entry => entry.IsSubmodule);

    public byte[] Read(GitEntry blob)
    {
        reader ??= Process.Start(git.StartInfo(top, ["cat-file", "--batch"]))!;
        replies ??= new BufferedStream(reader.StandardOutput.BaseStream);
        reader.StandardInput.Write($"{blob.Id}\n");
        if (!int.TryParse(ReadLine(replies).Split(' ')[^1], CultureInfo.InvariantCulture, out var size))
        {
            throw new IOException("Git does not have its content; fetch the revision without a filter");
        }

        var content = new byte[size];
        replies.ReadExactly(content);
        replies.ReadByte();
        return content;
    }

    public void Dispose()
    {
        reader?.StandardInput.Close();
        reader?.WaitForExit();
        replies?.Dispose();
        reader?.Dispose();
    }

    private List<GitEntry> Parse(string listed, int idColumn) =>
    [
        .. from line in listed.Split('\0', StringSplitOptions.RemoveEmptyEntries)
           let halves = line.Split('\t', 2)
           let columns = halves[0].Split(' ')
           select new GitEntry(columns[0], columns[idColumn], top.Then(halves[1])),
    ];

    private static string ReadLine(Stream stream)
    {
        var line = new StringBuilder();
        while (stream.ReadByte() is >= 0 and not '\n' and var next)
        {
            line.Append((char)next);
        }

        return line.ToString();
    }

    /// <summary>What git prints; null if it fails without a message.</summary>
    private string? Run(params string[] arguments) =>
        InstalledProgram.Run(git.StartInfo(top, arguments), Timeout.InfiniteTimeSpan) switch
        {
            { HasSucceeded: true } result => result.Output,
            { Error.Length: > 0 } result => throw new UsageException($"--base: git says: {result.Error.Trim()}"),
            _ => null,
        };
}
