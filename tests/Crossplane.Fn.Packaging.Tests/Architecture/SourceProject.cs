using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Crossplane.Fn.Packaging.Tests.Architecture;

/// <summary>A project under src/, as its project file and the compiler see it.</summary>
internal sealed class SourceProject(string name)
{
    private const string ImplicitUsings = """
        global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq;
        global using System.Net.Http; global using System.Threading; global using System.Threading.Tasks;
        """;

    private readonly string folder = Repository.PathOf($"src/{name}");
    private readonly XDocument file = XDocument.Load(Repository.PathOf($"src/{name}/{name}.csproj"));

    public static IEnumerable<string> Names =>
        Directory.GetDirectories(Repository.PathOf("src")).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal);

    public string AssemblyPath =>
        Path.Combine(AppContext.BaseDirectory, $"{file.Descendants("AssemblyName").SingleOrDefault()?.Value ?? name}.dll");

    public IEnumerable<string> References => Items("ProjectReference").Select(path => Path.GetFileNameWithoutExtension(path));

    public IEnumerable<string> Friends => Items("InternalsVisibleTo");

    public IEnumerable<string> TypeNames => Trees
        .SelectMany(tree => tree.GetRoot().DescendantNodes(node => node is not BaseTypeDeclarationSyntax))
        .OfType<BaseTypeDeclarationSyntax>()
        .Select(type => type.Identifier.Text);

    private List<SyntaxTree> Trees => field ??=
    [
        .. Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path)),
    ];

    /// <summary>For each folder, the others whose types or extension methods it names.</summary>
    public ILookup<string, string> FolderDependencies()
    {
        var libraries = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator)
            .Where(path => path != AssemblyPath)
            .Select(path => MetadataReference.CreateFromFile(path));
        var compilation = CSharpCompilation.Create("layout", [.. Trees, CSharpSyntaxTree.ParseText(ImplicitUsings)], libraries);

        // Binding every name would take many times as long.
        var ours = TypeNames.Concat(ExtensionMethodNames()).ToHashSet();
        var dependencies =
            from tree in Trees
            let model = compilation.GetSemanticModel(tree)
            from mention in tree.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
            where ours.Contains(mention.Identifier.Text)
            let symbol = model.GetSymbolInfo(mention).Symbol
            where symbol is not (null or INamespaceSymbol)
            from declaration in symbol.DeclaringSyntaxReferences
            select (From: FolderOf(tree), To: FolderOf(declaration.SyntaxTree));
        return dependencies.Distinct().Where(pair => pair.From != pair.To).ToLookup(pair => pair.From, pair => pair.To);
    }

    private IEnumerable<string> ExtensionMethodNames() => Trees
        .SelectMany(tree => tree.GetRoot().DescendantNodes().OfType<MethodDeclarationSyntax>())
        .Where(method => method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.ThisKeyword)))
        .Select(method => method.Identifier.Text);

    private string FolderOf(SyntaxTree tree) => Path.GetRelativePath(folder, Path.GetDirectoryName(tree.FilePath)!);

    private IEnumerable<string> Items(string kind) => file.Descendants(kind).Select(item => item.Attribute("Include")!.Value);
}
