using Crossplane.Fn.Cli.Tests.Repositories;

namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class CompositionCaseTests
{
    [Theory]
    [InlineData("guide-composition-no-secret", "render ./in --observed ./observed", 0, "url: cG9zdGdyZXNxbDovL2E6YkBoL2Q=")]
    [InlineData("guide-composition-ignores-retain", "render ./old", 0, "deletionPolicy: Orphan")]
    [InlineData("guide-composition-ignores-retain", "validate ./old", 0, "claim.yaml:8:3: warning: spec.backups: is set, but")]
    [InlineData("guide-composition-ignores-retain", "diff ./old ./new", 0, "is deleted, and its data is retained")]
    [InlineData("nested-database-refused", "render ./", 0, "-rw.team-a.svc.cluster.local")]
    [InlineData(
        "nested-claims-unchecked",
        "validate ./www",
        1,
        "claim.yaml:4:8: error: spec.parameters.subdomain: www is reserved")]
    [InlineData(
        "nested-claims-unchecked",
        "validate ./dup",
        1,
        "is also claimed by DynadotPoolAllocation 'dns' of Site team-a/other")]
    [InlineData("nested-claims-unchecked", "diff ./old ./sub", 1, "REFUSED spec.parameters.subdomain: is shop and cannot change")]
    [InlineData("nested-claims-unchecked", "diff ./old ./tier", 1, "REFUSED spec.tier: the volume stays at 200Gi")]
    public async Task Each_case_ends_as_it_should(string name, string command, int status, string words)
    {
        var folder = Repository.PathOf($"tests/Crossplane.Fn.Cli.Tests/Blueprints/Cases/{name}");
        var arguments = command.Split(' ').Select(word => word.StartsWith('.') ? folder + word[1..] : word);

        var result = await Tool.RunAsync([.. arguments]);

        result.Says(status, words);
    }
}
