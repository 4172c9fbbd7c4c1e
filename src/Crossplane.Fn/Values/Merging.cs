using Crossplane.Fn.Wire;

namespace Crossplane.Fn.Values;

internal static class Merging
{
    public static ValueView Merge(ValueView under, ValueView over, int depth)
    {
        if (under.Kind != ValueKind.Map || over.Kind != ValueKind.Map)
        {
            return over.Kind == ValueKind.Missing ? under : over;
        }

        ValueView.CheckDepth(depth);
        var fields = FieldsOf(under);
        foreach (var (name, value) in over.Fields())
        {
            fields[name] = Merge(fields.GetValueOrDefault(name), value, depth + 1);
        }

        return ObjectOf(fields);
    }

    public static ValueView With(ValueView target, string name, ValueView value)
    {
        var fields = FieldsOf(target);
        fields[name] = value;
        return ObjectOf(fields);
    }

    public static KeyValuePair<string, T>[] InOrder<T>(IEnumerable<KeyValuePair<string, T>> fields)
    {
        var sorted = fields.ToArray();
        Array.Sort(sorted, static (left, right) => string.CompareOrdinal(left.Key, right.Key));
        return sorted;
    }

    private static Dictionary<string, ValueView> FieldsOf(ValueView value) => new(value.Fields());

    private static ValueView ObjectOf(Dictionary<string, ValueView> fields)
    {
        var writer = new WireWriter();
        foreach (var (name, value) in InOrder(fields))
        {
            using var entry = writer.Entry(1, name);
            using var message = writer.Message(2);
            value.WriteTo(writer);
        }

        return ValueView.OfStruct(writer.Finish());
    }
}
