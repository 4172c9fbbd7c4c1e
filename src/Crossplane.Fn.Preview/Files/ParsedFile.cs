using System.Text.RegularExpressions;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Files;

/// <summary>A file of a repository, and the objects in it.</summary>
internal sealed partial class ParsedFile
{
    public ParsedFile(string path, TextFile content)
    {
        var faults = new List<Problem>();
        Path = path;
        Content = content;
        Documents = [.. YamlReader.Read(content, faults).SelectMany(document => document.Flatten())];
        Fault = faults.FirstOrDefault();
    }

    public string Path { get; }

    public TextFile Content { get; }

    public IReadOnlyList<Document> Documents { get; }

    /// <summary>Why it has no documents, if it cannot be read.</summary>
    public Problem? Fault { get; }

    public bool MentionsOurGroup => Mentions(Api.Group);

    /// <summary>Whether it is YAML only after a template engine has been at it.</summary>
    public bool IsTemplate => Fault is not null && TemplateAction().IsMatch(Content.Text);

    public bool Mentions(string word) => Content.Text.Contains(word, StringComparison.Ordinal);

    [GeneratedRegex(@"^[^#\n]*\{[{%]", RegexOptions.Multiline)]
    private static partial Regex TemplateAction();
}
