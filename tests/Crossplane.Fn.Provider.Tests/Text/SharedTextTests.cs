using System.Text.Json;
using Crossplane.Fn.Allocator.Text;
using Crossplane.Fn.Provider.Controller;

namespace Crossplane.Fn.Provider.Tests.Text;

public sealed class SharedTextTests
{
    [Fact]
    public void Many_more_texts_than_it_remembers_come_back_unchanged_on_any_thread() => Parallel.For(0, 50_000, number =>
    {
        Assert.Equal($"name{number}", SharedText.Of($"name{number}"));
        Assert.Equal($"Name{number}", SharedText.Of($"Name{number}"));
    });

    // Other tests use the same table meanwhile, and can push a text out.
    [Fact]
    public void Equal_texts_become_one() => Assert.Contains(
        Enumerable.Range(0, 100), number => ReferenceEquals(SharedText.Of($"{number}!"), SharedText.Of($"{number}!")));

    [Fact]
    public void A_resource_is_read_as_without_it()
    {
        var shape = ApiGroup.ClusterScoped.Allocations.Json;
        var read = JsonSerializer.Deserialize("""{"metadata": {"name": "caf\u00e9", "namespace": null, "uid": ""}}""", shape)!;

        Assert.Equal(("café", null, ""), (read.Metadata.Name, read.Metadata.Namespace, read.Metadata.Uid));
        Assert.Throws<JsonException>(() => JsonSerializer.Deserialize("""{"metadata": {"name": 7}}""", shape));
    }
}
