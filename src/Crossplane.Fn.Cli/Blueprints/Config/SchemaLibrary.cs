using System.Runtime.CompilerServices;

namespace Crossplane.Fn.Cli.Blueprints.Config;

/// <summary>
/// JsonSchema.Net builds all its meta-schemas in a module initializer, which Native AOT runs at the start of every
/// command. LateStart.xml takes that call out, so that only the commands that read a configSchema pay for it.
/// </summary>
internal static class SchemaLibrary
{
    /// <summary>Must come before any other use of the library. A second call does nothing.</summary>
    public static void Start() => Initialize(null);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod)]
    private static extern void Initialize(
        [UnsafeAccessorType("Json.Schema.__ModuleInitialization, JsonSchema.Net")] object? owner);
}
