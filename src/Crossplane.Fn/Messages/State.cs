using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Messages;

/// <summary>A composite and its resources, observed or desired. Field numbers are those of proto/run_function.proto.</summary>
internal sealed class State
{
    public Resource? Composite { get; private set; }

    public Dictionary<string, Resource> Resources { get; } = [];

    public static void Write(
        WireWriter writer, int field, Resource? composite, IEnumerable<KeyValuePair<string, Resource>> resources)
    {
        using var state = writer.Message(field);
        if (composite is not null)
        {
            WriteResource(writer, 1, composite);
        }

        foreach (var (key, resource) in resources)
        {
            using var entry = writer.Entry(2, key);
            WriteResource(writer, 2, resource);
        }
    }

    public static void WriteResource(WireWriter writer, int field, Resource resource)
    {
        using var message = writer.Message(field);
        resource.Body.WriteStruct(writer, 1);
        foreach (var (key, value) in resource.ConnectionDetails.OrderBy(detail => detail.Key, StringComparer.Ordinal))
        {
            using var entry = writer.Entry(2, key);
            writer.Bytes(2, value.Span);
        }

        if (resource.Ready is { } ready)
        {
            writer.Integer(3, ready ? 1u : 2u);
        }
    }

    public static Resource ReadResource(ReadOnlyMemory<byte> message)
    {
        ValueView body = default;
        Dictionary<string, ReadOnlyMemory<byte>>? details = null;
        bool? ready = null;
        foreach (var field in new WireReader(message))
        {
            switch (field.Number)
            {
                case 1:
                    body = ValueView.OfStruct(field.Bytes);
                    break;
                case 2:
                    field.AddTo(details ??= [], bytes => bytes);
                    break;
                case 3 when field.Integer != 0:
                    ready = field.Integer == 1;
                    break;
            }
        }

        return new Resource(body) { ConnectionDetails = details ?? Resource.Empty.ConnectionDetails, Ready = ready };
    }

    public void Read(ReadOnlyMemory<byte> message)
    {
        foreach (var field in new WireReader(message))
        {
            if (field.Number == 1)
            {
                Composite = ReadResource(field.Bytes);
            }
            else if (field.Number == 2)
            {
                field.AddTo(Resources, ReadResource);
            }
        }
    }
}
