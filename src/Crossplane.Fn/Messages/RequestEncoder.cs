using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Messages;

/// <summary>Writes a RunFunctionRequest as Crossplane 2.x does. Field numbers are those of proto/run_function.proto.</summary>
internal static class RequestEncoder
{
    public static ReadOnlyMemory<byte> Encode(FunctionRequest request)
    {
        var writer = new WireWriter();
        WriteMeta(writer, request);
        State.Write(writer, 2, request.Composite, request.Observed);
        State.Write(writer, 3, request.DesiredComposite, request.Desired);
        request.Input.WriteStruct(writer, 4);
        request.Context.WriteStruct(writer, 5);

        // The answers go into both extra_resources and required_resources, since the function may read either.
        WriteRequired(writer, 6, request.Required);
        WriteCredentials(writer, request);
        WriteRequired(writer, 8, request.Required);
        foreach (var (key, schema) in request.RequiredSchemas)
        {
            using var entry = writer.Entry(9, key);
            using var message = writer.Message(2);
            schema.WriteStruct(writer, 1);
        }

        return writer.Finish();
    }

    private static void WriteMeta(WireWriter writer, FunctionRequest request)
    {
        using var meta = writer.Message(1);
        writer.Text(1, request.Tag);
        foreach (var capability in request.Capabilities.Order())
        {
            writer.Integer(2, (ulong)capability);
        }
    }

    private static void WriteRequired(WireWriter writer, int field, IReadOnlyDictionary<string, IReadOnlyList<Resource>> required)
    {
        foreach (var (key, resources) in required)
        {
            using var entry = writer.Entry(field, key);
            using var items = writer.Message(2);
            foreach (var resource in resources)
            {
                State.WriteResource(writer, 1, resource);
            }
        }
    }

    private static void WriteCredentials(WireWriter writer, FunctionRequest request)
    {
        foreach (var (name, secret) in request.Credentials)
        {
            using var entry = writer.Entry(7, name);
            using var credentials = writer.Message(2);
            using var data = writer.Message(1);
            foreach (var (key, value) in secret)
            {
                using var item = writer.Entry(1, key);
                writer.Bytes(2, value.Span);
            }
        }
    }
}
