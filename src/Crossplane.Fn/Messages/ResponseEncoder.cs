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
        var writer = new WireWriter(2048);
        WriteMeta(writer, response);
        WriteDesired(writer, response);
        foreach (var result in response.Results)
        {
            WriteResult(writer, result);
        }

        if (response.Context.Exists)
        {
            writer.Bytes(4, response.Context.StructBytes);
        }

        WriteRequirements(writer, response.Requirements);
        foreach (var condition in response.Conditions)
        {
            WriteCondition(writer, condition);
        }

        return writer.Written;
    }

    private static void WriteMeta(WireWriter writer, FunctionResponse response)
    {
        using var meta = writer.Message(1);
        writer.Text(1, response.Tag);
        using var ttl = writer.Message(2);
        writer.Integer(1, (ulong)(response.Ttl.Ticks / TimeSpan.TicksPerSecond));
        writer.Integer(2, (ulong)(response.Ttl.Ticks % TimeSpan.TicksPerSecond * TimeSpan.NanosecondsPerTick));
    }

    private static void WriteDesired(WireWriter writer, FunctionResponse response)
    {
        using var desired = writer.Message(2);
        WriteResource(writer, 1, response.Composite);
        foreach (var (key, resource) in response.Resources)
        {
            using var entry = writer.Entry(2, key);
            WriteResource(writer, 2, resource);
        }
    }

    private static void WriteResource(WireWriter writer, int field, Resource resource)
    {
        using var message = writer.Message(field);
        if (resource.Body.Exists)
        {
            writer.Bytes(1, resource.Body.StructBytes);
        }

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

    private static void WriteResult(WireWriter writer, Result result)
    {
        using var message = writer.Message(3);
        writer.Integer(1, (ulong)result.Severity);
        writer.Text(2, result.Message);
        writer.Text(3, result.Reason);
        writer.Integer(4, (ulong)result.Target);
    }

    // extra_resources is the one field that every Crossplane version answers.
    private static void WriteRequirements(WireWriter writer, IReadOnlyDictionary<string, ResourceSelector> requirements)
    {
        if (requirements.Count == 0)
        {
            return;
        }

        using var message = writer.Message(5);
        foreach (var (key, selector) in requirements)
        {
            using var entry = writer.Entry(1, key);
            WriteSelector(writer, selector);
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
