namespace Crossplane.Fn.Pool;

/// <summary>The records of one name, for one layout and address.</summary>
public sealed record RecordSet(RecordLayout Layout, string Address)
{
    public static RecordSet Parse(string text) =>
        text.Split(' ', 2) is [var name, var address] && RecordLayout.Find(name) is { } layout
            ? new RecordSet(layout, address)
            : throw new FormatException($"'{text}' is not a record layout followed by an address.");

    public IEnumerable<DnsRecord> RecordsOf(string subdomain) =>
        Layout.HostsOf(subdomain).Select(host => new DnsRecord(host, "A", Address));

    public override string ToString() => $"{Layout.Name} {Address}";
}
