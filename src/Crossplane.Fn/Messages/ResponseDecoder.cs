using System.Text;
using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Messages;

/// <summary>Reads a RunFunctionResponse. Field numbers are those of proto/run_function.proto.</summary>
internal static class ResponseDecoder
{
    private const long MostSeconds = 315_576_000_000;

    public static FunctionResponse Decode(FunctionRequest request, ReadOnlyMemory<byte> message)
    {
        // What a response leaves out is gone, whatever the request held.
        var response = request.Respond();
        response.Resources.Clear();
        response.Context = default;
        var desired = new State();
        foreach (var field in new WireReader(message))
        {
            switch (field.Number)
            {
                case 1:
                    response.Ttl = DurationOf(field[2]);
                    break;
                case 2:
                    desired.Read(field.Bytes);
                    break;
                case 3:
                    response.Results.Add(ResultOf(field));
                    break;
                case 4:
                    response.Context = ValueView.OfStruct(field.Bytes);
                    break;
                case 5:
                    ReadRequirements(response, field.Bytes);
                    break;
                case 6:
                    response.SetCondition(ConditionOf(field));
                    break;
                case 7:
                    response.Output = ValueView.OfStruct(field.Bytes);
                    break;
            }
        }

        response.Composite = desired.Composite ?? Resource.Empty;
        foreach (var (key, resource) in desired.Resources)
        {
            response.Resources[key] = resource;
        }

        return response;
    }

    private static TimeSpan DurationOf(WireField duration) =>
        TimeSpan.FromSeconds(Math.Clamp((long)duration[1].Integer, 0, MostSeconds))
        + TimeSpan.FromTicks(Math.Max((int)duration[2].Integer, 0) / TimeSpan.NanosecondsPerTick);

    // Crossplane takes a severity that it does not know for a warning.
    private static Result ResultOf(WireField result) =>
        new(result[1].Integer is >= 1 and <= 3 ? (Severity)result[1].Integer : Severity.Warning, result[3].Text, result[2].Text)
        {
            Target = TargetOf(result[4]),
        };

    private static Condition ConditionOf(WireField condition)
    {
        var status = condition[2].Integer is 2 or 3 ? (ConditionStatus)condition[2].Integer : ConditionStatus.Unknown;
        return new(condition[1].Text, status, condition[3].Text, condition[4].OptionalText) { Target = TargetOf(condition[5]) };
    }

    private static Target TargetOf(WireField target) => target.Integer == 2 ? Target.CompositeAndClaim : Target.Composite;

    private static void ReadRequirements(FunctionResponse response, ReadOnlyMemory<byte> message)
    {
        foreach (var entry in new WireReader(message))
        {
            if (entry.Number is 1 or 2)
            {
                response.Require(entry[1].Text, SelectorOf(entry[2]));
            }
            else if (entry.Number == 3)
            {
                response.AskForSchema(entry[1].Text, new SchemaSelector(entry[2][1].Text, entry[2][2].Text));
            }
        }
    }

    private static ResourceSelector SelectorOf(WireField selector)
    {
        var (apiVersion, kind) = (selector[1].Text, selector[2].Text);
        var inNamespace = selector[5].Text is { Length: > 0 } named ? named : null;
        if (selector[3].OptionalText is { } name)
        {
            return ResourceSelector.ByName(apiVersion, kind, name, inNamespace);
        }

        var labels = new Dictionary<string, string>();
        foreach (var label in new WireReader(selector[4].Bytes))
        {
            label.AddTo(labels, value => Encoding.UTF8.GetString(value.Span));
        }

        return ResourceSelector.ByLabels(apiVersion, kind, labels, inNamespace);
    }
}
