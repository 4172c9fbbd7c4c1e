namespace Crossplane.Fn.Cli.Tests.Blueprints;

public sealed class ConfigSchemaTests : IDisposable
{
    private const string Branching = """
        {oneOf: [{properties: {mode: {const: own}, size: {default: 3}}}, {required: [ref], properties: {mode: {const: other}}}]}
        """;

    private readonly Sample sample = new();

    public void Dispose() => sample.Dispose();

    [Theory]
    [InlineData("{type: integer, default: 2, minimum: 1, x-catalyst-ui-filter: {a: b}}", null)]
    [InlineData("{type: object, default: {}, required: [b]}", null)]
    [InlineData("{properties: {default: {type: string}, type: {default: a}}}", null)]
    [InlineData("{properties: {children: {items: {$ref: '#/properties/a'}}}}", null)]
    [InlineData("{type: integr}",
        "a.type: must be one of array, boolean, integer, null, number, object, string; did you mean integer?")]
    [InlineData("{type: string, required: true}", "error: spec.configSchema.properties.a.required: must be a list")]
    [InlineData("{minimum: '1'}", "a.minimum: must be a number, without quotes")]
    [InlineData("string", "properties.a: must be an object or true or false")]
    [InlineData("{pattern: '('}", "a.pattern: is not a regular expression")]
    [InlineData("{minimun: 1}", "warning: spec.configSchema.properties.a.minimun: is not a JSON Schema keyword")]
    [InlineData("{x-catalyst-ui-hint: slider}", "warning: spec.configSchema.properties.a.x-catalyst-ui-hint")]
    [InlineData("{type: integer, default: 0, minimum: 1}", "a.default: does not satisfy configSchema: it must be at least 1")]
    [InlineData("{enum: [daily, weekly], default: dayly}", "must be one of daily, weekly; did you mean daily?")]
    [InlineData("{oneOf: [{properties: {b: {format: email, default: nobody}}}]}", "oneOf[0].properties.b.default")]
    [InlineData("{type: string, default: Off}",
        "warning: spec.configSchema.properties.a.default: kubectl and Helm read Off as false")]
    [InlineData("{x-catalyst-ui-hint: password, default: hunter2}", "gives every installation the same password")]
    [InlineData("{$ref: '#/definitions/none'}", "a.$ref: points at no schema")]
    [InlineData("{$ref: 'https://schemas.example/a.json'}", "a.$ref: points outside the schema, and nothing is fetched")]
    [InlineData("{allOf: [{$ref: '#/properties/a'}], default: 1}", "has a $ref that leads back to itself")]
    [InlineData("{pattern: '^(a+)+$', default: 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!'}", "takes too long")]
    public async Task Judges_a_property(string schema, string? expected)
    {
        sample.Spec($"configSchema: {{properties: {{a: {schema}}}}}");
        await sample.AssertFindsAsync(expected);
    }

    [Fact]
    public async Task Refuses_references_that_multiply()
    {
        var levels = Enumerable.Range(0, 40)
            .Select(level => $"d{level}: {{allOf: [$ref: '#/$defs/d{level + 1}', $ref: '#/$defs/d{level + 1}']}}");
        sample.Spec($"configSchema: {{$defs: {{{string.Join(", ", levels)}, d40: {{}}}}}}");
        await sample.AssertFindsAsync("unfolds to more than 20000 schemas");
    }

    [Theory]
    [InlineData("{replicas: 2, pdb: true}", null)]
    [InlineData("{replicas: 9}", "spec.manifests.overlays.large.replicas: does not satisfy configSchema: it must be at most 5")]
    public async Task Holds_an_overlay_to_the_fields_that_the_schema_has(string overlay, string? expected)
    {
        sample.Spec($$$"""
            configSchema: {required: [domain], additionalProperties: false, properties: {domain: {}, replicas: {maximum: 5} }}
            manifests: {overlays: {large: {{{overlay}}} }}
            """);
        await sample.AssertFindsAsync(expected);
    }

    [Theory]
    [InlineData("{type: string}", "7", "a: must be text; put it in quotes")]
    [InlineData("{format: hostname}", "not a host", "a: must be a valid hostname")]
    [InlineData("{required: [b], properties: {b: {description: Any name.}}}", "{}", "a.b: is missing. Any name.")]
    [InlineData("{dependencies: {tls: [issuer]}}", "{tls: true}", "a.issuer: is needed when tls is set")]
    [InlineData("{items: {type: integer}}", "[1, '2']", "a[1]: must be a whole number, without quotes")]
    [InlineData("{additionalProperties: false, properties: {size: {}}}", "{sise: 1}",
        "a.sise: is not a known field; did you mean size?")]
    [InlineData("{patternProperties: {'^x': {type: boolean}}}", "{x1: 1}", "a.x1: must be true or false")]
    [InlineData("{not: {const: root}}", "root", "a: has a value that the schema rules out")]
    [InlineData("{if: {const: 1}, else: {minimum: 5}}", "2", "a: must be at least 5")]
    [InlineData(Branching, "{mode: other}", "a.ref: is missing")]
    [InlineData(Branching, "{mode: onw}", "a.mode: must be one of own, other; did you mean own?")]
    [InlineData(Branching, "{ref: b}", "a.mode: is missing; set it to own or other")]
    public async Task Says_what_is_wrong_with_a_config(string schema, string value, string expected)
    {
        sample.Spec($"configSchema: {{properties: {{a: {schema}}}}}");

        var (status, output, error) = await sample.ResolveAsync($"a: {value}");

        Assert.Equal((1, ""), (status, output));
        Assert.Matches(@"^<stdin>:1:\d+: error: [^\n]*\n$", error);
        Assert.EndsWith($"error: {expected}\n", error);
    }

    [Theory]
    [InlineData("{properties: {b: {properties: {c: {default: 1}}}}}", "", "a: {b: {c: 1}}")]
    [InlineData("{default: true}", "a: false", "a: false")]
    [InlineData("{required: [host], properties: {port: {default: 25}}}", "", "{}")]
    [InlineData("{required: [host], properties: {host: {}, port: {default: 25}}}", "a: {host: h}", "a: {host: h, port: 25}")]
    [InlineData("{items: {properties: {b: {default: 1}}}}", "a: [{}, {b: 2}]", "a: [{b: 1}, {b: 2}]")]
    [InlineData("{$ref: '#/properties/a/$defs/b', $defs: {b: {default: 7}}}", "", "a: 7")]
    [InlineData("{properties: {b: {default: 1}, next: {$ref: '#/properties/a'}}}", "a: {b: 2}", "a: {b: 2, next: {b: 1}}")]
    [InlineData(Branching, "a: {mode: own}", "a: {mode: own, size: 3}")]
    [InlineData(Branching, "a: {mode: other, ref: b}", "a: {mode: other, ref: b}")]
    public async Task Fills_in_defaults(string schema, string config, string expected)
    {
        sample.Spec($"configSchema: {{properties: {{a: {schema}}}}}");

        var (status, output, _) = await sample.ResolveAsync(config);

        Assert.Equal(0, status);
        Sample.AssertSame(expected, Sample.Parse(output).Single());
    }

    [Fact]
    public async Task Reads_a_later_draft_where_the_schema_names_it()
    {
        sample.Spec(
            "configSchema: {$schema: 'https://json-schema.org/draft/2020-12/schema', dependentRequired: {a: [b]}, x-note: c}");
        var (_, _, error) = await sample.ResolveAsync("a: 1");
        Assert.EndsWith("b: is needed when a is set\n", error);
    }
}
