using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Crossplane.Fn.Compose;
using Crossplane.Fn.Protocol;
using CsCheck;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace Crossplane.Fn.Tests.Values;

public sealed partial class ValueViewTests
{
    private static readonly Gen<string> Text = Gen.OneOf<string>("", "a", "é", "😀", "\"\\\n", "\0", new string('k', 300));

    [Theory]
    [InlineData(3.0, 3L)]
    [InlineData(10737418240.0, 10737418240L)]
    [InlineData(-9007199254740992.0, -9007199254740992L)]
    public void Whole_doubles_read_and_print_as_integers(double number, long expected)
    {
        var view = ViewOf(Value.ForNumber(number));

        Assert.Equal(expected, view["size"].AsInteger());
        Assert.Equal(expected, view.Read(Models.Default.Volume)?.Size);
        Assert.Equal($$"""{"size":{{expected}}}""", view.ToJsonNode()?.ToJsonString());
    }

    [Theory]
    [InlineData(2.5)]
    [InlineData(9007199254740994.0)]
    [InlineData(1e300)]
    public void Fractions_and_inexact_numbers_are_refused_as_integers(double number)
    {
        var view = ViewOf(Value.ForNumber(number));

        Assert.Null(view["size"].AsInteger());
        Assert.Equal("size", Assert.Throws<FieldException>(() => view.Read(Models.Default.Volume)).Field);
    }

    [Fact]
    public void An_integer_that_the_wire_would_round_is_refused() =>
        Assert.Throws<FieldException>(() => ValueView.From(new JsonObject { ["size"] = ValueView.MaxExactInteger + 1 }));

    [Fact]
    public void Steps_through_what_is_not_there_end_in_a_missing_value()
    {
        var missing = ViewOf(Value.ForString("text"))["size"]["below"]["further"];

        Assert.Equal(ValueKind.Missing, missing.Kind);
        Assert.Empty(missing.Items());
        Assert.Null(missing.Read(Models.Default.Volume));
    }

    [Fact]
    public void Any_value_comes_back_through_json_as_googles_code_wrote_it() => Seeded.Each(AnyValue(depth: 4), 500, value =>
    {
        var response = Requests.Subdomain().Decode().Respond();

        response.Context = ValueView.From(ViewOf(value).ToJsonNode());

        Assert.Equal(value, response.Decode().Context.Fields["size"]);
    });

    [Fact]
    public void A_damaged_request_is_answered_or_refused_as_malformed()
    {
        var intact = Requests.Subdomain().ToByteArray();
        var refused = 0;
        Seeded.Each(Gen.Select(Gen.Int[0, intact.Length - 1], Gen.Byte).Array[1, 3], 5000, damage =>
        {
            var bytes = intact.ToArray();
            Array.ForEach(damage, hit => bytes[hit.Item1] = hit.Item2);

            var error = Record.Exception(() => ComposeFunction.Run(FunctionRequest.Parse(bytes)).Decode());

            Assert.True(error is null or InvalidDataException or FieldException, $"{error}");
            refused += error is null ? 0 : 1;
        });

        Assert.InRange(refused, 1, 4999);
    }

    private static ValueView ViewOf(Value size) =>
        new RunFunctionRequest { Context = new Struct { Fields = { ["size"] = size } } }.Decode().Context;

    private static Gen<Value> AnyValue(int depth)
    {
        var plain = Gen.OneOf(
            Text.Select(Value.ForString),
            Gen.Double.Where(number => double.IsFinite(number) && number != 0).Select(Value.ForNumber),
            Gen.Bool.Select(Value.ForBool),
            Gen.Const(Value.ForNull()));
        if (depth == 0)
        {
            return plain;
        }

        var inner = AnyValue(depth - 1);
        return Gen.OneOf(
            plain,
            inner.Array[0, 4].Select(items => Value.ForList(items)),
            Gen.Dictionary(Text, inner)[0, 3].Select(fields => Value.ForStruct(new Struct { Fields = { fields } })));
    }

    internal sealed record Volume([property: JsonPropertyName("size")] long Size);

    [JsonSerializable(typeof(Volume))]
    internal sealed partial class Models : JsonSerializerContext;
}
