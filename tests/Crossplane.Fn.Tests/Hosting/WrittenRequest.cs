using Crossplane.Fn.Protocol;
using Google.Protobuf;

namespace Crossplane.Fn.Tests.Hosting;

/// <summary>A request in the fields that one Crossplane uses at one moment of a claim's life, encoded by Google's code.</summary>
internal sealed class WrittenRequest(string version, string moment)
{
    private const string Parameters =
        "{poolDomain: pool.example, subdomain: acme, sovereignFQDN: acme.pool.example, loadBalancerIP: 192.0.2.10}";

    private const string Bucket = """
        apiVersion: storage.example/v1
        kind: Bucket
        metadata: {name: uploads, generation: 2, labels: {"ünï/côdé": "✓"}}
        spec: {ratio: 0.25, count: 9007199254740992, public: false, owner: null, rules: [{days: 7}, [], "", {}]}
        """;

    private bool IsNamespaced => version.EndsWith("namespaced", StringComparison.Ordinal);

    public RunFunctionRequest Build()
    {
        var secret = new CredentialData { Data = { ["example"] = ByteString.CopyFromUtf8("made-up-value") } };
        var request = new RunFunctionRequest
        {
            Meta = Meta(),
            Observed = new State { Composite = Composite() },
            Desired = new State(),
            Input = Requests.StructOf("{apiVersion: other.fn.example/v1, kind: Input}"),
            Credentials = { ["registrar"] = new Credentials { CredentialData = secret } },
        };
        if (moment is not ("01-first-reconcile" or "02-extra-resources"))
        {
            request.Observed.Resources["bucket"] = Requests.ResourceOf(Bucket);
            request.Observed.Resources["bucket"].ConnectionDetails["key"] = ByteString.CopyFrom(0, 255);
        }

        if (moment is "07-second-pipeline-step")
        {
            AddEarlierStep(request);
        }
        else if (moment is not ("01-first-reconcile" or "03-observed-resource"))
        {
            AddAnswer(request, isFound: moment is not "06-extra-resource-not-found");
        }

        return request;
    }

    private static void AddEarlierStep(RunFunctionRequest request)
    {
        request.Context = Requests.StructOf("{earlier.example/step: done}");
        request.Desired.Composite = Requests.ResourceOf("status: {earlier: step}");
        request.Desired.Resources["bucket"] = Requests.ResourceOf(Bucket);
        request.Desired.Resources["bucket"].Ready = Ready.True;
    }

    private void AddAnswer(RunFunctionRequest request, bool isFound)
    {
        var answer = new Resources();
        answer.Items.Add(isFound ? [Requests.ResourceOf("{apiVersion: v1, kind: ConfigMap, metadata: {name: zones}}")] : []);
        (IsNamespaced ? request.RequiredResources : request.ExtraResources)["zones"] = answer;
        request.Context = Requests.StructOf("{this.example/call: 1}");
    }

    private RequestMeta? Meta() => version switch
    {
        "v1.18.5" => null,
        "v1.20.11" => new RequestMeta { Tag = moment },
        _ => new RequestMeta
        {
            Tag = moment,
            Capabilities = { Protocol.Capability.Capabilities, Protocol.Capability.RequiredResources },
        },
    };

    private Protocol.Resource Composite() => Requests.ResourceOf(IsNamespaced
        ? $$"""
          apiVersion: compose.openova.io/v1alpha1
          kind: DynadotPoolAllocation
          metadata: {name: acme, namespace: team-a}
          spec: {crossplane: {compositionUpdatePolicy: Automatic}, parameters: {{Parameters}} }
          """
        : $$"""
          apiVersion: compose.openova.io/v1alpha1
          kind: XDynadotPoolAllocation
          metadata: {name: acme-x7k2p}
          spec: {claimRef: {namespace: team-a, name: acme}, parameters: {{Parameters}} }
          """);
}
