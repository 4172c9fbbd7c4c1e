using System.Text;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Messages;

/// <summary>Reads the envelope of a RunFunctionRequest. Field numbers are those of proto/run_function.proto.</summary>
internal static class RequestDecoder
{
    public static FunctionRequest Decode(ReadOnlyMemory<byte> message)
    {
        string? tag = null;
        State observed = new(), desired = new();
        ValueView input = default, context = default;
        var required = new Dictionary<string, IReadOnlyList<Resource>>();
        var credentials = new Dictionary<string, IReadOnlyDictionary<string, ReadOnlyMemory<byte>>>();

        foreach (var field in new WireReader(message))
        {
            switch (field.Number)
            {
                case 1:
                    tag = Encoding.UTF8.GetString(FirstField(field.Bytes).Span);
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
                case 6 or 8:
                    AddEntry(required, field, ReadResources);
                    break;
                case 7:
                    AddEntry(credentials, field, ReadCredentials);
                    break;
            }
        }

        return new FunctionRequest
        {
            Tag = tag,
            Composite = observed.Composite ?? Resource.Empty,
            Observed = observed.Resources,
            DesiredComposite = desired.Composite,
            Desired = desired.Resources,
            Input = input,
            Context = context,
            Required = required,
            Credentials = credentials,
        };
    }

    private static Resource ReadResource(ReadOnlyMemory<byte> message)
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
                    AddEntry(details ??= [], field, bytes => bytes);
                    break;
                case 3 when field.Integer != 0:
                    ready = field.Integer == 1;
                    break;
            }
        }

        return new Resource(body) { ConnectionDetails = details ?? Resource.Empty.ConnectionDetails, Ready = ready };
    }

    private static IReadOnlyList<Resource> ReadResources(ReadOnlyMemory<byte> message)
    {
        var items = new List<Resource>();
        foreach (var field in new WireReader(message))
        {
            if (field.Number == 1)
            {
                items.Add(ReadResource(field.Bytes));
            }
        }

        return items;
    }

    private static IReadOnlyDictionary<string, ReadOnlyMemory<byte>> ReadCredentials(ReadOnlyMemory<byte> message)
    {
        var data = new Dictionary<string, ReadOnlyMemory<byte>>();
        foreach (var field in new WireReader(FirstField(message)))
        {
            if (field.Number == 1)
            {
                AddEntry(data, field, bytes => bytes);
            }
        }

        return data;
    }

    private static ReadOnlyMemory<byte> FirstField(ReadOnlyMemory<byte> message) => WireReader.Entry(message).Key;

    private static void AddEntry<T>(Dictionary<string, T> map, WireField entry, Func<ReadOnlyMemory<byte>, T> read)
    {
        var (key, value) = WireReader.Entry(entry.Bytes);
        map[Encoding.UTF8.GetString(key.Span)] = read(value);
    }

    private sealed class State
    {
        public Resource? Composite { get; private set; }

        public Dictionary<string, Resource> Resources { get; } = [];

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
                    AddEntry(Resources, field, ReadResource);
                }
            }
        }
    }
}
