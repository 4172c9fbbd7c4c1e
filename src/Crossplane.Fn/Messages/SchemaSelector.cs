namespace Crossplane.Fn;

/// <summary>Names a kind whose OpenAPI v3 schema Crossplane is to fetch.</summary>
public sealed record SchemaSelector(string ApiVersion, string Kind);
