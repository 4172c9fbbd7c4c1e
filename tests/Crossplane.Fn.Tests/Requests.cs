using Crossplane.Fn.Protocol;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Crossplane.Fn.Tests;

internal static class Requests
{
    public static RunFunctionRequest Subdomain() => new()
    {
        Meta = new RequestMeta { Tag = "tag-1" },
        Observed = new State
        {
            Composite = ResourceOf("""
                apiVersion: compose.openova.io/v1alpha1
                kind: XDynadotPoolAllocation
                metadata: {name: acme-x7k2p}
                spec:
                  claimRef: {namespace: blog, name: acme}
                  parameters: {poolDomain: pool.example, subdomain: acme, sovereignFQDN: a.example, loadBalancerIP: 192.0.2.10}
                """),
        },
    };

    public static Struct StructOf(string yaml) => Struct.Parser.ParseJson(Yaml.Parse(yaml).ToJsonString());

    public static Protocol.Resource ResourceOf(string yaml) => new() { Resource_ = StructOf(yaml) };

    public static FunctionRequest Decode(this RunFunctionRequest request) => FunctionRequest.Parse(request.ToByteArray());

    public static RunFunctionResponse Decode(this FunctionResponse response) =>
        RunFunctionResponse.Parser.ParseFrom(response.Serialize().Span);
}
