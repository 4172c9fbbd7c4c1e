namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class DependencyTests : IDisposable
{
    private const string Schema = "configSchema: {properties: {cache: {type: boolean}, mode: {enum: [embedded, external]}}}";

    private readonly Sample sample = new();

    public void Dispose() => sample.Dispose();

    [Theory]
    [InlineData("bp-flux, {blueprint: cnpg, version: 1.10, alias: db}", null)]
    [InlineData("{blueprint: bp-postgres, alias: db}, {blueprint: bp-postgres, alias: audit}", null)]
    [InlineData("{blueprint: a, alias: c, when: '{{ .config.cache }}'}, {blueprint: b, alias: c, when: '{{ !.config.cache }}'}",
        null)]
    [InlineData("bp-flux ^1", "spec.depends[0]: must name a Blueprint")]
    [InlineData("{blueprint: a, version: latest}", "spec.depends[0].version: is not a version range")]
    [InlineData("{blueprint: a, alias: my.db}", "spec.depends[0].alias: is not in the right form")]
    [InlineData("{blueprint: a, alias: db}, {blueprint: b, alias: db}", "spec.depends[1].alias: db is taken by spec.depends[0]")]
    [InlineData("{blueprint: a, wehn: true}", "error: spec.depends[0].wehn: is not a known field; did you mean when?")]
    [InlineData("{blueprint: a, values: {names: ['{{ .app.name }}']}}", "values.names[0]: .app.name is not known")]
    [InlineData("bp-app", "error: spec.depends[0]: is part of a cycle, bp-app -> bp-app")]
    public async Task Judges_the_entries(string entries, string? expected)
    {
        sample.Spec($"{Schema}\ndepends: [{entries}]");
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{{ .config.mode == 'embedded' && .config.cache }}", null)]
    [InlineData(".config.cache", "must be one condition in braces")]
    [InlineData("{{ .config.cache }} == true", "must be one condition in braces")]
    [InlineData("{{ .config.mode = 'embedded' }}", "compare with ==")]
    [InlineData("{{ .config.mod }}", "reads .config.mod, but configSchema has no mod; did you mean mode?")]
    [InlineData("{{ .config.mode == 'embeded' }}", "never allows; it is one of \"embedded\", \"external\"")]
    [InlineData("{{ .config.cache == 'true' }}", "never allows; mind the quotes")]
    public async Task Judges_a_condition(string when, string? expected)
    {
        sample.Spec($"{Schema}\ndepends: [{{blueprint: a, when: \"{when}\"}}]");
        await sample.AssertFindsAsync(expected);
    }

    [Fact]
    public async Task Knows_the_choices_of_every_branch()
    {
        sample.Spec("""
            configSchema: {properties: {db: {oneOf: [properties: {mode: {const: a}}, properties: {mode: {const: b}}]}}}
            depends: [{blueprint: c, when: "{{ .config.db.mode == 'b' || .config.db.mode == 'c' }}"}]
            """);
        await sample.AssertFindsAsync("it is one of \"a\", \"b\"");
    }

    [Theory]
    [InlineData("^1.1", null)]
    [InlineData("'>= 1.0, < 2'", null)]
    [InlineData("~1.1", "warning: spec.depends[0].version: bp-base is at 1.2.0, so only an older release fits ~1.1")]
    [InlineData("^1.3", "error: spec.depends[0].version: bp-base is at 1.2.0, so no release fits ^1.3")]
    [InlineData("^2 || ^3", "error: spec.depends[0].version: bp-base is at 1.2.0, so no release fits")]
    public async Task Compares_a_range_with_the_Blueprint_that_it_names(string range, string? expected)
    {
        sample.Add("base");
        sample.Spec($"depends: [{{blueprint: bp-base, version: {range}}}]");
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("app", "error")]
    [InlineData("{blueprint: bp-app, when: '{{ .config.loop }}'}", "warning")]
    public async Task Finds_a_cycle_across_folders(string closing, string severity)
    {
        sample.Spec("depends: [bp-b]");
        sample.Add("b", "depends: [c]");
        sample.Add("c", $"depends: [{closing}]");
        sample.Add("bystander", "depends: [app, b]");

        var findings = await sample.CheckAsync();

        Assert.Equal(["app", "b", "c"], findings.Select(finding => finding.Split('/')[0]));
        Assert.Contains($"{severity}: spec.depends[0]: is part of a cycle, bp-app -> bp-b -> bp-c -> bp-app", findings[0]);
    }

    [Fact]
    public async Task Finds_two_Blueprints_of_one_name()
    {
        sample.Add("copy");
        sample.Edit("blueprint.yaml", "bp-app", "copy");
        await sample.AssertFindsAsync("app/blueprint.yaml has the same name and version");
    }
}
