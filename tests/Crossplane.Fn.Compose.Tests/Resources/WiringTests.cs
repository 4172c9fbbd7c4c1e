namespace Crossplane.Fn.Compose.Tests.Resources;

/// <summary>Resources that read one another, and what happens when a value is late, wrong or gone.</summary>
public sealed class WiringTests
{
    private const string Wired = """
        resources:
          - name: bucket
            readyWhen: has(resources.bucket.status.arn)
            base: {apiVersion: storage.example/v1, kind: Bucket, spec: {forProvider: {}}}
          - name: config
            base:
              apiVersion: v1
              kind: ConfigMap
              data:
                arn: {$cel: resources.bucket.status.arn}
                b: {$cel: "resources.bucket.status.?b"}
        status: {arn: {$cel: resources.bucket.status.arn}}
        connectionDetails: {key: {$cel: secrets.bucket.key}}
        """;

    private const string Queues = """
        resources:
          - name: queue
            holds: HOLDS
            forEach: spec.queues
            includeWhen: spec.?enabled.orValue(true)
            base: {apiVersion: queue.example/v1, kind: Queue, spec: {forProvider: {name: {$cel: item}}}}
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_resource_waits_for_what_it_reads_and_keeps_it_when_that_goes_missing(bool isNamespaced)
    {
        var site = new Blueprint(Wired) { IsNamespaced = isNamespaced };
        Assert.Equal(["bucket"], site.Apply().Keys);
        site.Apply().AssertUnready("Waiting", "Bucket 'bucket' waits until has(resources.bucket.status.arn)");

        site.SetDetails("bucket", "{key: k1, admin: root}");
        site.After("bucket", "{arn: a1, b: b1}");
        Assert.True(site.Apply().IsReady);

        site.SetDetails("bucket", "{}");
        var answer = site.After("bucket", "{}");
        answer["config"]["data"].Is("{arn: a1, b: b1}");
        answer.Status.Is("{arn: a1}");
        Assert.Equal(new() { ["key"] = "k1" }, answer.Connection);
        Assert.False(answer.IsReady);
    }

    [Fact]
    public void The_claim_says_what_a_resource_waits_for()
    {
        var site = new Blueprint(Wired.Replace("readyWhen: has(resources.bucket.status.arn)", "ready: exists"));
        site.Apply();

        site.Apply().AssertUnready("Waiting", "ConfigMap 'config' waits for resources.bucket.status.arn");
    }

    [Theory]
    [InlineData("[{$cel: resources.a.status.v}, last]", "[x, last]")]
    [InlineData("[{$cel: spec.?none}, {$cel: resources.a.status.v}, last]", "[x, last]")]
    [InlineData("[{$cel: resources.a.?status.never}, last]", "[last]")]
    [InlineData(
        "[{name: {$cel: \"'A'\"}, v: {$cel: resources.a.status.v}}, {name: B, v: b}]",
        "[{name: A, v: x}, {name: B, v: b}]")]
    [InlineData("{$cel: \"{'m': {'k': 1, ?'v': resources.a.?status.v}}\"}", "{m: {k: 1, v: x}}")]
    [InlineData("{$cel: \"resources.a.status.l.filter(i, i == 'x')[0]\"}", "x")]
    public void The_last_value_stays_in_its_place(string template, string expected)
    {
        var site = new Blueprint($$"""
            resources:
              - name: a
                base: {apiVersion: v1, kind: A}
              - name: b
                base:
                  apiVersion: v1
                  kind: B
                  spec: {{template}}
            """);
        site.Apply();

        site.After("a", "{v: x, l: [x]}")["b"]["spec"].Is(expected);
        site.After("a", "{l: []}")["b"]["spec"].Is(expected);
    }

    [Fact]
    public void What_is_derived_from_a_group_stays_while_one_of_the_group_is_not_observed()
    {
        var site = new Blueprint("""
            resources:
              - {name: b, forEach: 'resources.a.map(k, k)', base: {apiVersion: v1, kind: B}}
              - {name: a, forEach: "['x', 'y']", base: {apiVersion: v1, kind: A}}
            """);
        site.Apply();
        site.Apply();

        site.Live.Remove("a[y]");

        Assert.Equal(["a[x]", "a[y]", "b[x]", "b[y]"], site.Apply().Keys.Order());
    }

    [Theory]
    [InlineData("data: {a: {$cel: secrets.a.key}}", "data", "{a: YWJjZA==}")]
    [InlineData("data: {$cel: secrets.a}", "data", "{key: YWJjZA==}")]
    [InlineData("data: {a: {$cel: base64.encode(secrets.a.key)}}", "data", "{a: YWJjZA==}")]
    [InlineData("stringData: {a: {$cel: secrets.a.key}}", "stringData", "{a: abcd}")]
    public void A_secret_is_encoded_once(string fields, string field, string expected)
    {
        var site = new Blueprint($$"""
            resources:
              - name: a
                base: {apiVersion: v1, kind: A}
              - name: b
                base:
                  apiVersion: v1
                  kind: Secret
                  {{fields}}
            """);
        site.Apply();
        site.SetDetails("a", "{key: abcd}");

        site.Apply()["b"][field].Is(expected);
    }

    [Fact]
    public void A_wrapped_volume_is_not_replaced_by_renaming_it()
    {
        const string Input = """
            resources:
              - name: a
                base:
                  apiVersion: kubernetes.crossplane.io/v1alpha2
                  kind: Object
                  spec:
                    forProvider:
                      manifest: {apiVersion: v1, kind: PersistentVolumeClaim, metadata: {name: {from: spec.disk}}}
            """;
        var site = new Blueprint(Input, "{disk: one}");
        site.Apply();

        site.Spec = "{disk: two}";

        site.Apply().AssertFatal("spec", "would replace PersistentVolumeClaim one");
    }

    [Fact]
    public void A_providers_whole_Secret_stays_out_of_the_claims_namespace() =>
        new Blueprint(Wired).Apply()["bucket"].At("spec/writeConnectionSecretToRef/namespace").Is("crossplane-system");

    [Fact]
    public void Items_keep_their_identity_in_any_order()
    {
        var site = new Blueprint(Queues.Replace("HOLDS", "nothing"), "{queues: [mail, jobs]}");
        var before = site.Apply();

        site.Spec = "{queues: [new, jobs]}";
        var after = site.Apply();

        Assert.Equal(["queue[jobs]", "queue[new]"], after.Keys.Order());
        after["queue[jobs]"].Is(before["queue[jobs]"].ToJsonString());
    }

    [Theory]
    [InlineData("{queues: [jobs]}", "would drop 'queue[mail]'")]
    [InlineData("{queues: [mail, jobs], enabled: false}", "would drop 'queue[jobs]'")]
    [InlineData("{}", "spec.queues: is not set")]
    [InlineData("{queues: [a, a]}", "gives one text twice")]
    [InlineData("{queues: [1]}", "must give texts only")]
    [InlineData("{queues: mail}", "must give a list")]
    [InlineData("{queues: [mail, jobs], enabled: 'no'}", "must be true or false")]
    public void No_edit_deletes_what_holds_data(string spec, string words)
    {
        var site = new Blueprint(Queues.Replace("HOLDS", "data"), "{queues: [mail, jobs]}");
        site.Apply();

        site.Spec = spec;

        Assert.Contains(words, site.Apply().Condition("Accepted").Message);
        Assert.Equal(2, site.Live.Count);
    }

    [Fact]
    public void An_author_lets_data_go_by_saying_that_it_holds_nothing()
    {
        var site = new Blueprint(Queues.Replace("HOLDS", "data"), "{queues: [mail, jobs]}");
        site.Apply();

        (site.Input, site.Spec) = (Queues.Replace("HOLDS", "nothing"), "{queues: [jobs]}");

        Assert.Equal(["queue[jobs]"], site.Apply().Keys);
    }

    [Theory]
    [InlineData("includeWhen: has(resources.a.status.items)")]
    [InlineData("includeWhen: resources.a.status.items.size() > 0")]
    [InlineData("includeWhen: \"'items' in resources.a.status\"")]
    [InlineData("forEach: resources.a.status.items")]
    [InlineData("forEach: 'resources.a.status.?items.orValue([])'")]
    public void A_status_that_goes_missing_deletes_nothing(string rule)
    {
        var site = new Blueprint($$"""
            resources:
              - name: a
                base: {apiVersion: v1, kind: A}
              - name: b
                {{rule}}
                base: {apiVersion: v1, kind: B}
            """);
        Assert.Single(site.Apply().Keys);
        var keys = site.After("a", "{items: [x]}").Keys;

        Assert.Equal(2, keys.Length);
        Assert.Equal(keys, site.After("a", "{}").Keys);
    }

    [Theory]
    [InlineData("base: {apiVersion: v1, kind: ConfigMap, data: {a: {$cel: secrets.a.key}}}", "reads secrets")]
    [InlineData("base: {apiVersion: v1, kind: Secret, metadata: {name: {$cel: secrets.a.key}}}", "reads secrets")]
    [InlineData("base: {apiVersion: v1, kind: B, b: {$cel: '[secrets].map(s, s.a.key)'}}", "reads secrets")]
    [InlineData("includeWhen: secrets.a.key == 'x', base: {apiVersion: v1, kind: B}", "reads secrets")]
    [InlineData("base: {apiVersion: v1, kind: B, b: {$cel: resources.aa.status}}", "did you mean a?")]
    [InlineData("base: {apiVersion: v1, kind: B, b: {$cel: resources.b.status.x}}", "b waits for b")]
    [InlineData("base: {apiVersion: v1, kind: B, b: {$cel: item}}", "only a resource with forEach")]
    [InlineData("base: {apiVersion: v1, kind: B, b: {$cel: small}}", "a text needs quotes")]
    [InlineData("base: {apiVersion: v1, kind: B, b: {$cel: '1', c: 2}}", "no other field beside it")]
    [InlineData("base: {apiVersion: v1, kind: {$cel: spec.kind}}", "both written out")]
    public void A_wrong_input_is_refused_before_anything_is_composed(string template, string words)
    {
        var site = new Blueprint($$"""
            resources:
              - name: a
                base: {apiVersion: v1, kind: A}
              - {name: b, {{template}} }
            """);

        var answer = site.Apply();

        Assert.True(answer.Response.IsFatal);
        Assert.Contains(words, Assert.Single(answer.Refusals).Message);
    }

    [Theory]
    [InlineData("status: {a: {$cel: secrets.login.word}}")]
    [InlineData("status: {a: {$cel: resources.login}}")]
    [InlineData("status: {a: {$cel: 'resources.login.?stringData'}}")]
    [InlineData("connectionDetails: {a: {$cel: 'int(secrets.login.word)'}}")]
    [InlineData("connectionDetails: {a: {$cel: '{secrets.login.word: 1}'}}")]
    [InlineData("connectionDetails: {$cel: '{secrets.login.word + \"/\": \"a\"}'}")]
    public void No_secret_reaches_a_status_or_a_message(string output)
    {
        const string Login = "resources: [{name: login, base: {apiVersion: v1, kind: Secret, data: {word: aHVudGVyMg==}}}]";
        var site = new Blueprint(Login) { IsNamespaced = true };
        site.Apply();

        site.Input = $"{Login}\n{output}";
        var answer = site.Apply();

        var events = string.Concat(answer.Response.Results.Select(result => result.Message));
        var shown = answer.StatusWithConditions.ToJsonString() + events;
        Assert.DoesNotContain("hunter2", shown);
        Assert.DoesNotContain("aHVudGVyMg", shown);
    }

    [Fact]
    public void A_field_that_nothing_reads_is_named()
    {
        var site = new Blueprint(
            "resources: [{name: a, base: {apiVersion: v1, kind: A, a: {$cel: spec.disk.size}, b: {from: spec.zone}}}]",
            "{zone: a, disk: {size: 1, class: fast}, backups: daily}");

        var message = site.Apply().Condition("Accepted").Message;

        Assert.Equal(["spec.backups", "spec.disk.class"], message!.Split(". ").Select(note => note.Split(':')[0]));
    }
}
