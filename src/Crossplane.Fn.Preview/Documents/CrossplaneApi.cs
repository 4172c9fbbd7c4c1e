namespace Crossplane.Fn.Preview.Documents;

/// <summary>The names of Crossplane's own kinds.</summary>
public static class CrossplaneApi
{
    public const string Group = "apiextensions.crossplane.io";
    public const string Composition = "Composition";
    public const string Xrd = "CompositeResourceDefinition";
}
