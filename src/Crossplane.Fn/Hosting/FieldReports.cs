namespace Crossplane.Fn.Hosting;

/// <summary>Tells a claim's owner of a field that the function could not read, and later that all is well again.</summary>
internal static class FieldReports
{
    // A type of its own, so that withdrawing it overwrites nothing that a function has said.
    private const string ConditionType = "FieldsValid";

    public static async ValueTask<FunctionResponse> CallAsync(
        AsyncFunction function, FunctionRequest request, CancellationToken cancellation)
    {
        try
        {
            return WithoutOldReport(await function(request, cancellation), request);
        }
        catch (FieldException error)
        {
            var message = error.Field.Length == 0 ? $"A value {error.Problem}." : $"{error.Field} {error.Problem}.";
            return request.Respond().Fail(ConditionType, "InvalidField", message);
        }
    }

    // Crossplane never removes a condition, so an old report is set to True. Not after a fatal result, though: the function
    // may have stopped before it read the field.
    private static FunctionResponse WithoutOldReport(FunctionResponse response, FunctionRequest request)
    {
        if (request.Composite.FindCondition(ConditionType) is not null
            && !response.IsFatal
            && !response.Conditions.Any(condition => condition.Type == ConditionType))
        {
            response.SetCondition(Condition.True(ConditionType, "Valid"));
        }

        return response;
    }
}
