using System.Text.Json.Nodes;
using Crossplane.Fn.Compose.Core;
using Crossplane.Fn.Preview.Documents;

namespace Crossplane.Fn.Preview.Repositories;

internal static class ComposeStep
{
    /// <summary>Whether a step of a pipeline calls function-compose, under whatever name that was installed.</summary>
    public static bool IsOne(JsonNode? step) =>
        step.At("input", "apiVersion").AsText() == Api.InputVersion
        || step.At("functionRef", "name").AsText()?.EndsWith("function-compose", StringComparison.Ordinal) == true;
}
