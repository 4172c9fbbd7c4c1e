using Crossplane.Fn.Preview.Documents;
using Crossplane.Fn.Preview.Rendering;
using Crossplane.Fn.Preview.Repositories;

namespace Crossplane.Fn.Cli.Tests.Rendering;

/// <summary>What another function gets in its place in the pipeline, and what is made of its answer.</summary>
public sealed class OutsideStepTests : IDisposable
{
    private const string Existing = """
        {apiVersion: v1, kind: Secret, metadata: {name: login, namespace: platform}, stringData: {token: sesame}}
        ---
        {apiVersion: v1, kind: ConfigMap, metadata: {name: first, labels: {crossplane.io/composite: other}}, data: {next: second}}
        ---
        {apiVersion: v1, kind: ConfigMap, metadata: {name: second, labels: {tier: gold}}}
        """;

    private static readonly Resource Thing = Resource.FromYaml("{apiVersion: a.example/v1, kind: Thing}");

    private readonly TempFolder folder = new();
    private readonly List<Problem> problems = [];
    private readonly List<FunctionRequest> requests = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_gets_what_earlier_steps_desire_and_later_steps_get_what_it_desires()
    {
        var rendered = Render("input: {size: 3}", response => response.Resources["theirs"] = Thing);

        Assert.Empty(problems);
        Assert.Equal(["before"], Assert.Single(requests).Desired.Keys);
        Assert.Equal(("XShop", 3), (requests[0].Composite.Kind, requests[0].Input["size"].AsInteger()));
        Assert.Equal(["after", "before", "theirs"], rendered.Resources.Keys);
    }

    [Fact]
    public void It_is_called_until_its_requirements_stand_still()
    {
        Render("input: {}", response =>
        {
            var first = response.Require("first", ResourceSelector.ByName("v1", "ConfigMap", "first"));
            var next = first?[0].Body["data"]["next"].AsText() ?? "unknown";
            response.Require("next", ResourceSelector.ByName("v1", "ConfigMap", next));
        });

        Assert.Empty(problems);
        Assert.Equal("second", Assert.Single(requests[^1].Required["next"]).Name);
    }

    [Fact]
    public void Requirements_that_never_stand_still_are_an_error()
    {
        Render("input: {}", response => response.Require("next", ResourceSelector.ByName("v1", "Secret", $"n{requests.Count}")));

        Assert.Equal("step 'theirs' fails: its requirements still change after 6 calls", Assert.Single(problems).Message);
    }

    [Fact]
    public void The_steps_credentials_and_requirements_come_from_the_observed_objects()
    {
        const string Step = """
            credentials: [{name: there, secretRef: {namespace: platform, name: login}},
              {name: gone, secretRef: {namespace: blog, name: login}}],
            requirements: {requiredResources: [
              {requirementName: gold, apiVersion: v1, kind: ConfigMap, matchLabels: {tier: gold}}]}
            """;

        Render(Step.ReplaceLineEndings(" "), _ => { });

        Assert.Equal("sesame"u8, Assert.Single(requests[0].Credentials).Value["token"].Span);
        Assert.Equal("second", Assert.Single(requests[0].Required["gold"]).Name);
        Assert.EndsWith("give the Secret blog/login with --observed", Assert.Single(problems).Message);
    }

    [Fact]
    public void Its_warnings_are_shown_and_its_failure_ends_the_pipeline()
    {
        var rendered = Render("input: {}", response =>
        {
            response.Results.Add(new Result(Severity.Normal, "Fine", "all is well"));
            response.Results.Add(new Result(Severity.Warning, "Quota", "nearly full"));
            response.Fail("Accepted", "Refused", "cannot reach s3://me:hunter2@store");
        });

        Assert.Equal(
            [("step 'theirs' warns: nearly full", true), ("step 'theirs' fails: cannot reach s3://me:***@store", false)],
            problems.Select(problem => (problem.Message, problem.IsWarning)));
        Assert.True(rendered.IsFatal);
    }

    [Fact]
    public void A_claim_that_it_composes_is_checked_too()
    {
        Render("input: {}", response => response.Resources["db"] = Resource.FromYaml(
            "{apiVersion: compose.openova.io/v1alpha1, kind: XPostgresDatabase, metadata: {name: db}, spec: {storge: {}}}"));

        Assert.Contains(problems, problem => problem.Message.Contains("did you mean storage", StringComparison.Ordinal));
    }

    [Fact]
    public void What_only_a_cluster_could_answer_or_would_refuse_is_named()
    {
        Render("requirements: {requiredSchemas: [{requirementName: thing, apiVersion: a.example/v1, kind: Thing}]}", response =>
        {
            response.Require("login", ResourceSelector.ByName("v1", "Secret", "login"));
            response.Resources["half"] = Resource.FromYaml("kind: Thing");
        });

        Assert.Empty(requests[^1].Required["login"]);
        Assert.False(requests[^1].RequiredSchemas["thing"].Exists);
        Assert.Collection(
            problems,
            problem => Assert.StartsWith("asks for schemas", problem.Message),
            problem => Assert.StartsWith("the resource 'half' has no apiVersion", problem.Message));
    }

    [Fact]
    public void A_resource_without_a_name_gets_a_generated_one_unless_it_has_its_own_prefix()
    {
        var rendered = Render("input: {}", response =>
        {
            response.Resources["plain"] = Thing;
            response.Resources["own"] = new Resource(Thing.Body.Merge(ValueView.FromYaml("metadata: {generateName: own-}")));
        });

        Assert.Equal("acme-", $"{rendered.AsApplied("plain")["metadata"]!["generateName"]}");
        Assert.Equal("own-", $"{rendered.AsApplied("own")["metadata"]!["generateName"]}");
    }

    [Fact]
    public async Task A_composition_of_other_functions_alone_says_how_to_render_it()
    {
        var result = await Tool.RunAsync("render", Repository.PathOf("templates/crossplane-function/example"));

        Assert.Equal((1, ""), (result.ExitCode, result.Output));
        Assert.Contains("render it with --function function-example=HOST:PORT", result.Error);
    }

    [Theory]
    [InlineData("theirs", "--function takes NAME=HOST:PORT")]
    [InlineData("theirs=localhost", "--function takes NAME=HOST:PORT")]
    [InlineData("theirs=http://localhost:1", "--function takes NAME=HOST:PORT")]
    [InlineData("thiers=127.0.0.1:1", "The steps call function-compose, theirs.")]
    public async Task A_wrong_option_is_wrong_usage(string option, string words)
    {
        var result = await Tool.RunAsync("render", Write("input: {}"), "--function", option);

        Assert.Equal(2, result.ExitCode);
        Assert.Contains(words, result.Error);
    }

    [Fact]
    public async Task A_function_that_is_not_running_gives_a_remedy_and_no_output()
    {
        var port = Loopback.FreePort();

        var result = await Tool.RunAsync("render", Write("input: {}"), "--function", $"theirs=:{port}");

        Assert.Equal(new(1, "", $"theirs at 127.0.0.1:{port} cannot be reached. Start it there, with --insecure.\n"), result);
    }

    private static string Ours(string name) => $$"""
        {step: {{name}}, functionRef: {name: function-compose}, input: {apiVersion: fn.compose.openova.io/v1alpha1,
              kind: Resources, resources: [{name: {{name}}, base: {apiVersion: a.example/v1, kind: Thing} }] } }
        """;

    private string Write(string stepFields) => folder.Write("shop.yaml", $$"""
        {apiVersion: shop.example/v1, kind: XShop, metadata: {name: acme}, spec: {} }
        ---
        apiVersion: apiextensions.crossplane.io/v1
        kind: Composition
        metadata: {name: shop}
        spec:
          compositeTypeRef: {apiVersion: shop.example/v1, kind: XShop}
          mode: Pipeline
          pipeline:
            - {{Ours("before")}}
            - {step: theirs, functionRef: {name: theirs}, {{stepFields}} }
            - {{Ours("after")}}
        """);

    private Rendered Render(string stepFields, Action<FunctionResponse> answer)
    {
        FunctionResponse Function(FunctionRequest request)
        {
            requests.Add(request);
            var response = request.Respond();
            answer(response);
            return response;
        }

        Scan ScanOf(string path) => Scan.OfDisk([path], Stream.Null);
        var destination = new Destination { Functions = new Dictionary<string, OutsideFunction> { ["theirs"] = Function } };
        var workspace = Workspace.Of(Inventory.Of(ScanOf(Write(stepFields))), destination, problems);
        var existing = ObservedObjects.Read(ScanOf(folder.Write("existing.yaml", Existing)).Documents(problems), problems);
        return new Renders(workspace, new Pipelines(workspace, problems, volunteersBlueprints: false), existing).All(problems)[0];
    }
}
