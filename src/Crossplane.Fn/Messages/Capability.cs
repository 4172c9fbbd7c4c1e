namespace Crossplane.Fn;

/// <summary>A part of the protocol that Crossplane says it supports. It says nothing before 2.2.</summary>
public enum Capability
{
    /// <summary>The list is complete: what is not in it is not supported.</summary>
    Capabilities = 1,
    RequiredResources = 2,
    Credentials = 3,
    Conditions = 4,
    RequiredSchemas = 5,
}
