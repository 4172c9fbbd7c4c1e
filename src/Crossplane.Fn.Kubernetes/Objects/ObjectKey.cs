namespace Crossplane.Fn.Kubernetes;

/// <summary>Names an object within its kind. A cluster-scoped object has no namespace.</summary>
public readonly record struct ObjectKey(string? Namespace, string Name)
{
    public override string ToString() => Namespace is null ? Name : $"{Namespace}/{Name}";
}
