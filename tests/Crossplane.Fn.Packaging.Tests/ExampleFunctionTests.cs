using Crossplane.Fn.Protocol;

namespace Crossplane.Fn.Packaging.Tests;

[NeedsPrograms]
public sealed class ExampleFunctionTests
{
    [Fact]
    public async Task It_composes_a_bucket_follows_its_readiness_and_refuses_a_composite_without_a_region()
    {
        const string Composite = "{spec: {region: fsn}}";
        using var function = await ServedFunction.StartAsync(Path.Combine(AppContext.BaseDirectory, "function-bucket"));

        var first = (await function.CallAsync(Composite)).Desired.Resources["bucket"];
        var later = await function.CallAsync(Composite, ("bucket", "{status: {conditions: [{type: Ready, status: 'True'}]}}"));
        var refused = await function.CallAsync("{spec: {}}");

        Assert.Equal("fsn", $"{Yaml.Parse(first.Resource_.ToString())["spec"]!["forProvider"]!["region"]}");
        Assert.Equal((Ready.False, Ready.True), (first.Ready, later.Desired.Resources["bucket"].Ready));
        Assert.Equal("spec.region is required.", Assert.Single(refused.Results).Message);
    }

    [Fact]
    public void The_docs_show_it_as_it_is() =>
        Assert.Contains(Project.Read("examples/function/Program.cs"), Project.Read("docs/library.md"));
}
