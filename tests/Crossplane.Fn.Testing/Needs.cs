using System.Reflection;
using Xunit;
using Xunit.v3;

namespace Crossplane.Fn.Testing;

/// <summary>Marks a test that reads <see cref="Upstream"/>. Without that data it is skipped before it starts.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class NeedsUpstreamDataAttribute : BeforeAfterTestAttribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Needs.Trait, Needs.UpstreamData)];

    public override void Before(MethodInfo methodUnderTest, IXunitTest test) =>
        Assert.SkipWhen(Upstream.Root is null, "UPSTREAM_DATA is not set, so recorded traffic and schemas are missing.");
}

/// <summary>Marks a test that starts one of our programs, and so is run again on the ones that users get.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class NeedsProgramsAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Needs.Trait, Needs.Programs)];
}

/// <summary>Marks a test that builds an overlay. Where neither program is installed, it is skipped before it starts.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class NeedsKustomizeAttribute : BeforeAfterTestAttribute
{
    /// <summary>The program and its command, as openova-compose chooses them.</summary>
    public static (string Program, string Command)? Installed { get; } =
        InstalledTool.TryFind("kustomize", []) is { } own ? (own, "build")
        : InstalledTool.TryFind("kubectl", []) is { } kubectl ? (kubectl, "kustomize")
        : null;

    public override void Before(MethodInfo methodUnderTest, IXunitTest test) =>
        Assert.SkipWhen(Installed is null, "Neither kustomize nor kubectl is on the PATH.");
}

/// <summary>The traits by which .ci/run selects the tests of its second run.</summary>
internal static class Needs
{
    public const string Trait = "Needs";
    public const string UpstreamData = "UpstreamData";
    public const string Programs = "Programs";

    /// <summary>Fails a test that lacks the mark, which that run would leave out without a word.</summary>
    public static void AssertMarked(string need)
    {
        var traits = TestContext.Current.Test?.Traits ?? TestContext.Current.TestClass?.Traits;
        var isMarked = traits is null || traits.GetValueOrDefault(Trait)?.Contains(need) == true;
        Assert.True(isMarked, $"Mark this test or its class with [Needs{need}].");
    }
}
