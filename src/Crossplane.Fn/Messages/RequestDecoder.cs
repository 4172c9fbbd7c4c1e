using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Messages;

/// <summary>Reads the envelope of a RunFunctionRequest. Field numbers are those of proto/run_function.proto.</summary>
internal static class RequestDecoder
{
    public static FunctionRequest Decode(ReadOnlyMemory<byte> message)
    {
        string? tag = null;
        var capabilities = new HashSet<Capability>();
        State observed = new(), desired = new();
        ValueView input = default, context = default;
        var required = new Dictionary<string, IReadOnlyList<Resource>>();
        var schemas = new Dictionary<string, ValueView>();
        var credentials = new Dictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>>();

        foreach (var field in new WireReader(message))
        {
            switch (field.Number)
            {
                case 1:
                    tag = field[1].Text;
                    capabilities.UnionWith(CapabilitiesIn(field.Bytes));
                    break;
                case 2:
                    observed.Read(field.Bytes);
                    break;
                case 3:
                    desired.Read(field.Bytes);
                    break;
                case 4:
                    input = ValueView.OfStruct(field.Bytes);
                    break;
                case 5:
                    context = ValueView.OfStruct(field.Bytes);
                    break;
                case 6 or 8: // extra_resources, and its successor required_resources
                    field.AddTo(required, ReadResources);
                    break;
                case 7:
                    field.AddTo(credentials, ReadCredentials);
                    break;
                case 9:
                    field.AddTo(schemas, ReadSchema);
                    break;
            }
        }

        return new FunctionRequest
        {
            Tag = tag,
            Capabilities = capabilities,
            Composite = observed.Composite ?? Resource.Empty,
            Observed = observed.Resources,
            DesiredComposite = desired.Composite,
            Desired = desired.Resources,
            Input = input,
            Context = context,
            Required = required,
            RequiredSchemas = schemas,
            Credentials = credentials,
        };
    }

    private static List<Capability> CapabilitiesIn(ReadOnlyMemory<byte> meta)
    {
        var capabilities = new List<Capability>();
        foreach (var field in new WireReader(meta))
        {
            if (field.Number == 2)
            {
                capabilities.AddRange(WireReader.Integers(field).Where(value => value > 0).Select(value => (Capability)value));
            }
        }

        return capabilities;
    }

    private static ValueView ReadSchema(ReadOnlyMemory<byte> message) =>
        WireReader.Field(message, 1) is { Number: > 0 } schema ? ValueView.OfStruct(schema.Bytes) : default;

    private static IReadOnlyList<Resource> ReadResources(ReadOnlyMemory<byte> message)
    {
        var items = new List<Resource>();
        foreach (var field in new WireReader(message))
        {
            if (field.Number == 1)
            {
                items.Add(State.ReadResource(field.Bytes));
            }
        }

        return items;
    }

    private static IReadOnlyDictionary<string, ReadOnlyMemory<byte>> ReadCredentials(ReadOnlyMemory<byte> message)
    {
        var data = new Dictionary<string, ReadOnlyMemory<byte>>();
        foreach (var field in new WireReader(WireReader.Field(message, 1).Bytes))
        {
            if (field.Number == 1)
            {
                field.AddTo(data, bytes => bytes);
            }
        }

        return data;
    }
}
