using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Messages;

/// <summary>
/// Writes a RunFunctionResponse, with maps in key order so that equal responses are equal bytes.
/// Field numbers are those of proto/run_function.proto.
/// </summary>
internal static class ResponseEncoder
{
    public static ReadOnlyMemory<byte> Encode(FunctionResponse response)
    {
        var writer = new WireWriter();
        WriteMeta(writer, response);
        State.Write(writer, 2, response.Composite, response.Resources);
        foreach (var result in response.Results)
        {
            WriteResult(writer, result);
        }

        response.Context.WriteStruct(writer, 4);
        WriteRequirements(writer, response);
        foreach (var condition in response.Conditions)
        {
            WriteCondition(writer, condition);
        }

        response.Output.WriteStruct(writer, 7);
        return writer.Finish();
    }

    private static void WriteMeta(WireWriter writer, FunctionResponse response)
    {
        using var meta = writer.Message(1);
        writer.Text(1, response.Tag);
        using var ttl = writer.Message(2);
        writer.Integer(1, (ulong)(response.Ttl.Ticks / TimeSpan.TicksPerSecond));
        writer.Integer(2, (ulong)(response.Ttl.Ticks % TimeSpan.TicksPerSecond * TimeSpan.NanosecondsPerTick));
    }

    private static void WriteResult(WireWriter writer, Result result)
    {
        using var message = writer.Message(3);
        writer.Integer(1, (ulong)result.Severity);
        writer.Text(2, result.Message);
        writer.Text(3, result.Reason);
        writer.Integer(4, (ulong)result.Target);
    }

    private static void WriteRequirements(WireWriter writer, FunctionResponse response)
    {
        if (response is { Requirements.Count: 0, SchemaRequirements.Count: 0 })
        {
            return;
        }

        // extra_resources is deprecated, but every Crossplane answers it, and not every one answers its successor.
        var field = response.Request.Capabilities.Contains(Capability.RequiredResources) ? 2 : 1;
        using var message = writer.Message(5);
        foreach (var (key, selector) in response.Requirements)
        {
            using var entry = writer.Entry(field, key);
            WriteSelector(writer, selector);
        }

        foreach (var (key, selector) in response.SchemaRequirements)
        {
            using var entry = writer.Entry(3, key);
            using var schema = writer.Message(2);
            writer.Text(1, selector.ApiVersion);
            writer.Text(2, selector.Kind);
        }
    }

    private static void WriteSelector(WireWriter writer, ResourceSelector selector)
    {
        using var message = writer.Message(2);
        writer.Text(1, selector.ApiVersion);
        writer.Text(2, selector.Kind);
        writer.Text(3, selector.Name);
        if (selector.Labels is { } labels)
        {
            using var match = writer.Message(4);
            foreach (var (name, value) in labels.OrderBy(label => label.Key, StringComparer.Ordinal))
            {
                using var entry = writer.Entry(1, name);
                writer.Text(2, value);
            }
        }

        writer.Text(5, selector.Namespace);
    }

    private static void WriteCondition(WireWriter writer, Condition condition)
    {
        using var message = writer.Message(6);
        writer.Text(1, condition.Type);
        writer.Integer(2, (ulong)condition.Status);
        writer.Text(3, condition.Reason);
        writer.Text(4, condition.Message);
        writer.Integer(5, (ulong)condition.Target);
    }
}
