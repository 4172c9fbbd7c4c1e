namespace Crossplane.Fn;

/// <summary>What a <see cref="ValueView"/> holds. The numbers are the field numbers of google.protobuf.Value.</summary>
public enum ValueKind
{
    Missing = 0,
    Null = 1,
    Number = 2,
    Text = 3,
    Boolean = 4,
    Map = 5,
    List = 6,
}
