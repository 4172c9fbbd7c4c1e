namespace Crossplane.Fn.Cli.Tests.Repositories;

/// <summary>Two copies of a repository, old and new.</summary>
internal sealed class PullRequest : IDisposable
{
    private readonly TempFolder folder = new();

    /// <param name="sample">A folder to start from: one beside this file, or an absolute path.</param>
    public PullRequest(string? sample = null)
    {
        Directory.CreateDirectory(Old);
        Directory.CreateDirectory(New);
        var source = sample is null ? Old : SamplePath(sample);
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            Has(Path.GetRelativePath(source, file), File.ReadAllText(file));
        }
    }

    public string Old => folder.PathOf("old");

    public string New => folder.PathOf("new");

    public static string SamplePath(string sample) =>
        Path.Combine(Repository.PathOf("tests/Crossplane.Fn.Cli.Tests/Repositories"), sample);

    /// <summary>Puts a file into both.</summary>
    public PullRequest Has(string file, string text)
    {
        folder.Write($"old/{file}", text);
        folder.Write($"new/{file}", text);
        return this;
    }

    /// <summary>Edits both, as an earlier pull request would have.</summary>
    public PullRequest After(string edits) => Apply(Old, edits).Apply(New, edits);

    /// <summary>
    /// Edits the new one. Edits are divided by <c>;;</c>, and each is <c>rm PATH</c>, <c>mv PATH PATH</c>,
    /// <c>FILE &gt;&gt; MORE</c> or <c>FILE: OLD =&gt; NEW</c>.
    /// </summary>
    public PullRequest Makes(string edits) => Apply(New, edits);

    public async Task<ProcessResult> DiffAsync(params string[] options) =>
        Shortened(await Tool.RunAsync(["diff", Old, New, .. options]));

    public async Task<ProcessResult> ValidateAsync() => Shortened(await Tool.RunAsync("validate", New));

    public ProcessResult Shortened(ProcessResult result) =>
        new(result.ExitCode, result.Output.Replace($"{New}/", ""), result.Error.Replace($"{New}/", ""));

    public void Dispose() => folder.Dispose();

    private PullRequest Apply(string top, string edits)
    {
        foreach (var edit in edits.Split(";;", StringSplitOptions.RemoveEmptyEntries))
        {
            ApplyOne(top, edit.TrimStart());
        }

        return this;
    }

    private static void ApplyOne(string top, string edit)
    {
        string Prepared(string relative) => Directory.CreateDirectory(Path.GetDirectoryName(Path.Join(top, relative))!).FullName
            + $"/{Path.GetFileName(relative)}";

        switch (edit.Split(' ', 3))
        {
            case ["rm", var path] when Directory.Exists(Path.Join(top, path)):
                Directory.Delete(Path.Join(top, path), recursive: true);
                break;
            case ["rm", var path]:
                Assert.True(File.Exists(Path.Join(top, path)), $"{path} is missing.");
                File.Delete(Path.Join(top, path));
                break;
            case ["mv", var from, var to]:
                Directory.Move(Path.Join(top, from), Prepared(to));
                break;
            case [var file, ">>", var more]:
                File.AppendAllText(Prepared(file), $"{more}\n");
                break;
            default:
                var (name, halves) = (edit.Split(": ", 2)[0], edit.Split(": ", 2)[1].Split(" => "));
                var text = File.ReadAllText(Path.Join(top, name));
                Assert.Contains(halves[0], text);
                File.WriteAllText(Path.Join(top, name), text.Replace(halves[0], halves[1]));
                break;
        }
    }
}
