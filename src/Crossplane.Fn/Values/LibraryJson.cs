using System.Text.Json.Nodes;
using System.Text.Json.Serialization;

namespace Crossplane.Fn.Values;

[JsonSerializable(typeof(JsonNode))]
internal sealed partial class LibraryJson : JsonSerializerContext;
