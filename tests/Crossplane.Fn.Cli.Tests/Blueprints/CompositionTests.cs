namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class CompositionTests : IDisposable
{
    private const string File = "compositions/database.yaml";

    private readonly Sample sample = new();

    public CompositionTests() => sample.Write(File, """
        apiVersion: apiextensions.crossplane.io/v1
        kind: Composition
        metadata: {name: postgres-database.bp-app}
        spec:
          compositeTypeRef: {apiVersion: compose.openova.io/v1alpha1, kind: PostgresDatabase}
          resources:
            - name: server
              base: {apiVersion: db.example/v1, kind: Server, spec: {location: {from: spec.region}}}
        """);

    public void Dispose() => sample.Dispose();

    [Theory]
    [InlineData("kind: PostgresDatabase", "kind: XPostgresDatabase", null)]
    [InlineData("spec.region", "'spec.placement.regions[0]'", null)]
    [InlineData("spec.region", "'metadata.labels[a.example/b]'", null)]
    [InlineData("spec.region", "spec.claimRef.namespace", null)]
    [InlineData("{from: spec.region}", "{$literal: {from: spec.none}}", null)]
    [InlineData("spec.region", "spec.regoin",
        "location.from: reads spec.regoin, but the XRD has no regoin there; did you mean region?")]
    [InlineData("spec.region", "spec.tier.name", "the XRD has no name there")]
    [InlineData("spec.region", "claim.region", "'claim.region' is not a path")]
    [InlineData("compose.openova.io", "app.example",
        "5:22: error: spec.compositeTypeRef.apiVersion: must be compose.openova.io/")]
    [InlineData("v1alpha1", "v2", "spec.compositeTypeRef.apiVersion: must be compose.openova.io/v1alpha1")]
    [InlineData("PostgresDatabase", "PostgresDatabse", "error: spec.compositeTypeRef.kind: is not a shared XRD; did you mean")]
    [InlineData("PostgresDatabase", "XBucket", "warning: spec.compositeTypeRef.kind: is not among the XRDs known here")]
    [InlineData(".bp-app", "", "warning: metadata.name: should end in .bp-app")]
    [InlineData("name: postgres-database.bp-app", "", "error: metadata.name: is missing")]
    [InlineData("kind: Composition", "kind: composition", "2:1: error: kind: must be Composition")]
    [InlineData("kind: Server, ", "", "needs an apiVersion and a kind")]
    public async Task Judges_the_guides_shorthand(string before, string after, string? expected)
    {
        sample.Edit(File, before, after);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{type: ToCompositeFieldPath, fromFieldPath: spec.forProvider.id}", null)]
    [InlineData("{fromFieldPath: spec.size}", "patches[0].fromFieldPath: reads spec.size")]
    [InlineData("{type: CombineFromComposite, combine: {variables: [fromFieldPath: spec.size]}}", "reads spec.size")]
    public async Task Judges_a_patch(string patch, string? expected)
    {
        sample.Edit(File, "name: server", $"name: server\n      patches: [{patch}]");
        await sample.AssertFindsAsync(expected);
    }

    [Fact]
    public async Task Judges_a_converted_Composition_alike()
    {
        sample.Edit(File, "spec.region", "spec.place");
        sample.Write(File, (await Tool.RunAsync("convert", sample.Folder.PathOf($"app/{File}"))).Output);
        await sample.AssertFindsAsync("spec.pipeline[0].input.resources[0].base.spec.location.from: reads spec.place");
    }

    [Fact]
    public async Task Knows_the_XRDs_that_another_Blueprint_brings()
    {
        sample.Add("storage");
        sample.Folder.Write("storage/compositions/xrd.yaml", """
            kind: CompositeResourceDefinition
            spec:
              group: compose.openova.io
              names: {kind: XBucket}
              versions: [{name: v1alpha1, schema: {openAPIV3Schema: {properties: {spec: {properties: {zone: {}}}}}}}]
            """);
        sample.Edit(File, "PostgresDatabase", "XBucket");
        await sample.AssertFindsAsync("the XRD has no region there");
    }
}
