using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Diffing;

/// <summary>
/// The YAML and JSON files of some paths as they were in a revision, in a temporary folder. Git's own state is
/// untouched.
/// </summary>
public sealed class GitSnapshot : IDisposable
{
    private readonly string folder = Directory.CreateTempSubdirectory("openova-compose-").FullName;
    private readonly string revision;

    private GitSnapshot(string revision) => this.revision = revision;

    /// <summary>Those of the given paths that the revision has.</summary>
    public List<string> Paths { get; } = [];

    public static GitSnapshot Take(string revision, IEnumerable<string> paths)
    {
        var snapshot = new GitSnapshot(revision);
        try
        {
            foreach (var path in paths)
            {
                snapshot.Add(path);
            }

            return snapshot;
        }
        catch
        {
            snapshot.Dispose();
            throw;
        }
    }

    /// <summary>A file of the snapshot as git names it, such as <c>main:claims/blog.yaml</c>.</summary>
    public string Describe(string file) => $"{revision}:{Path.GetRelativePath(folder, file)}";

    public void Dispose() => Directory.Delete(folder, recursive: true);

    private void Add(string path)
    {
        // The path may have been deleted since, so git runs in the nearest folder that still exists.
        var full = Path.GetFullPath(path);
        var within = full;
        while (!Directory.Exists(within))
        {
            within = Path.GetDirectoryName(within)!;
        }

        var prefix = Text(within, ["rev-parse", "--show-prefix"])
            ?? throw new UsageException($"{path} is not in a Git repository.");
        var commit = Text(within, ["rev-parse", "--verify", "--quiet", "--end-of-options", $"{revision}^{{commit}}"])
            ?? throw new UsageException($"--base: Git does not know the revision {revision}; fetch it first.");
        var relative = Path.GetRelativePath(within, full);
        string[] list = ["--literal-pathspecs", "ls-tree", "-r", "-z", "--full-name", "--name-only", commit, "--", relative];
        var files = (Text(within, list) ?? throw new IOException($"Git cannot list {path} in {revision}."))
            .Split('\0', StringSplitOptions.RemoveEmptyEntries)
            .Where(file => !file.Contains('\n') && (ManifestFiles.HasManifestExtension(file) || file == prefix + relative));
        Export(within, commit, [.. files]);

        var copy = Path.GetFullPath(Path.Combine(folder, prefix, relative));
        if (Path.Exists(copy))
        {
            Paths.Add(copy);
        }
        else if (!Path.Exists(full))
        {
            throw new UsageException($"{path} is neither in {revision} nor in the working tree.");
        }
    }

    private void Export(string within, string commit, List<string> files)
    {
        using var git = Start(within, ["cat-file", "--batch", "--follow-symlinks"]);
        using var replies = new BufferedStream(git.StandardOutput.BaseStream);
        foreach (var file in files)
        {
            git.StandardInput.Write($"{commit}:{file}\n");
            var header = ReadLine(replies).Split(' ');
            if (!int.TryParse(header[^1], CultureInfo.InvariantCulture, out var size))
            {
                continue;
            }

            var content = new byte[size + 1];
            replies.ReadExactly(content);
            var target = Path.GetFullPath(file, folder);
            if (header is [_, "blob", _] && target.StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                File.WriteAllBytes(target, content.AsSpan(0, size));
            }
        }

        git.StandardInput.Close();
        git.WaitForExit();
    }

    private static string ReadLine(Stream stream)
    {
        var line = new StringBuilder();
        while (stream.ReadByte() is >= 0 and not '\n' and var next)
        {
            line.Append((char)next);
        }

        return line.ToString();
    }

    /// <summary>What git prints; null if it fails.</summary>
    private static string? Text(string within, string[] arguments)
    {
        using var git = Start(within, arguments);
        var output = git.StandardOutput.ReadToEnd();
        git.WaitForExit();
        return git.ExitCode == 0 ? output.TrimEnd('\n') : null;
    }

    private static Process Start(string within, string[] arguments)
    {
        var utf8 = new UTF8Encoding(false);
        try
        {
            return Process.Start(new ProcessStartInfo("git", arguments)
            {
                WorkingDirectory = within,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                StandardInputEncoding = utf8,
                StandardOutputEncoding = utf8,
            })!;
        }
        catch (Win32Exception)
        {
            throw new UsageException("--base needs git on the PATH. Without it, give two folders instead.");
        }
    }
}
