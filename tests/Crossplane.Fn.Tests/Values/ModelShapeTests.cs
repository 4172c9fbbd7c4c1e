using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using CsCheck;

namespace Crossplane.Fn.Tests.Values;

/// <summary>Models skip the serializer where they can. It stays the judge of what they mean.</summary>
public sealed partial class ModelShapeTests
{
    private const JsonNumberHandling Lenient = JsonNumberHandling.AllowReadingFromString;

    private static readonly Gen<string?> Text = Gen.OneOf<string>("", "a", "é😀", new string('k', 5000)).Null();

    private static readonly Gen<Leaf> Leaves = Gen.Select(Text, Gen.Int, Gen.Bool.Nullable(), Gen.Enum<DayOfWeek>())
        .Select((text, number, flag, day) => new Leaf(text, number, flag, day, day, text));

    private static readonly Gen<Tree> Trees = Gen.Select(Leaves, Leaves.Array[0, 3], Text, Gen.Long[-1L << 53, 1L << 53])
        .Select((leaf, leaves, text, size) => new Tree(leaf, leaves, size)
        {
            Labels = text is null ? null : new Dictionary<string, string> { ["z"] = text, ["B"] = "b" },
            ByName = new() { ["Only"] = leaf },
            Inner = text is null ? null : new Tree(leaf, [], 0),
            Json = new JsonObject { ["a"] = text },
            View = ValueView.FromYaml("{b: [1, x]}"),
            Bytes = [1, 2],
            Shape = new Circle(leaf.Number),
            Open = new Open { Rest = new() { ["extra"] = JsonElement.Parse("1") } },
            Quoted = new Quoted(leaf.Number),
        });

    public static TheoryData<string> Contexts => ["default", "camel", "web", "custom"];

    [Theory]
    [MemberData(nameof(Contexts))]
    public void A_model_is_written_and_read_as_the_serializer_does(string context)
    {
        var type = TypeIn(context);
        Seeded.Each(Trees, 200, tree =>
        {
            var expected = JsonSerializer.SerializeToNode(tree, type)!;
            Assert.Equal($"{ValueView.From(expected)}", $"{ValueView.From(tree, type)}");

            expected["unknown"] = new JsonObject { ["a"] = 1 };
            Assert.Equal(
                ValueView.From(JsonSerializer.SerializeToNode(expected.Deserialize(type)!, type)),
                ValueView.From(JsonSerializer.SerializeToNode(ValueView.From(expected).Read(type)!, type)));
        });
    }

    [Fact]
    public void A_context_that_can_only_write_is_left_to_the_serializer() =>
        Assert.Equal("""{"Radius":2}""", $"{ValueView.From(new Circle(2), WritingJson.Default.Circle)}");

    [Fact]
    public void A_null_that_the_options_rule_out_is_not_written()
    {
        var type = new DefaultJson(new() { RespectNullableAnnotations = true }).Tree;

        Assert.Throws<JsonException>(() => ValueView.From(new Tree(null!, [], 0), type));
    }

    [Fact]
    public void A_model_that_holds_itself_is_refused()
    {
        var tree = new Tree(new Leaf(null, 0, null, 0, 0, null), [], 0);
        tree.Inner = tree;

        Assert.Throws<FieldException>(() => ValueView.From(tree, DefaultJson.Default.Tree));
    }

    private static JsonTypeInfo<Tree> TypeIn(string context) => context switch
    {
        "default" => DefaultJson.Default.Tree,
        "camel" => CamelJson.Default.Tree,
        "web" => new DefaultJson(new(JsonSerializerDefaults.Web) { DictionaryKeyPolicy = JsonNamingPolicy.CamelCase }).Tree,
        _ => new DefaultJson(new() { DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault }).Tree,
    };

    internal sealed record Tree(Leaf Leaf, IReadOnlyList<Leaf> Leaves, long Size)
    {
        public IReadOnlyDictionary<string, string>? Labels { get; set; }

        public Dictionary<string, Leaf>? ByName { get; set; }

        public Tree? Inner { get; set; }

        public JsonObject? Json { get; set; }

        public ValueView? View { get; set; }

        public byte[] Bytes { get; set; } = [];

        public Shape? Shape { get; set; }

        public Open? Open { get; set; }

        public Quoted? Quoted { get; set; }

        public Quoted? Absent { get; set; }

        public int Count => Leaves.Count;

        [JsonIgnore]
        public Func<int> Ignored => () => Count;
    }

    internal sealed record Leaf(
        [property: JsonPropertyName("a.text")] string? Text,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] int Number,
        bool? Flag,
        DayOfWeek Day,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)] DayOfWeek Other,
        [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] string? Always);

    [JsonDerivedType(typeof(Circle), "circle")]
    internal record Shape;

    internal sealed record Circle(int Radius) : Shape;

    internal sealed record Quoted([property: JsonNumberHandling(JsonNumberHandling.WriteAsString | Lenient)] int Number);

    internal sealed class Open
    {
        [JsonExtensionData]
        public Dictionary<string, JsonElement>? Rest { get; set; }
    }

    [JsonSerializable(typeof(Tree))]
    internal sealed partial class DefaultJson : JsonSerializerContext;

    [JsonSourceGenerationOptions(
        PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        UseStringEnumConverter = true)]
    [JsonSerializable(typeof(Tree))]
    internal sealed partial class CamelJson : JsonSerializerContext;

    [JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Serialization)]
    [JsonSerializable(typeof(Circle))]
    internal sealed partial class WritingJson : JsonSerializerContext;
}
