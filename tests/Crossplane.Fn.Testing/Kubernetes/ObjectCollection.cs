using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Crossplane.Fn.Testing.Kubernetes;

/// <summary>The objects of one kind, and the rules for writing them. The caller holds the server's lock.</summary>
internal sealed partial class ObjectCollection(JsonNode? schema)
{
    private ImmutableSortedDictionary<string, string> objects =
        ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal);

    private readonly List<(long Version, ImmutableSortedDictionary<string, string> Objects)> pagedLists = [];

    public ChangeLog Changes { get; } = new();

    public IEnumerable<string> Under(string prefix) => Under(objects, prefix);

    public JsonObject Get(ApiPath path) =>
        objects.TryGetValue(path.Key, out var text)
            ? JsonNode.Parse(text)!.AsObject()
            : throw RefusalException.NotFound(path.Key);

    /// <summary>Every page of one list shows the objects as they were when it began.</summary>
    public JsonObject List(ApiPath path, int limit, string? continueToken)
    {
        if (string.IsNullOrEmpty(continueToken))
        {
            pagedLists.Add((Changes.Version, objects));
            continueToken = $"{pagedLists.Count - 1}-0";
        }

        var position = continueToken.Split('-').Select(int.Parse).ToArray();
        var (version, snapshot) = pagedLists[position[0]];
        var rest = Under(snapshot, path.Key).Skip(position[1]).ToList();
        return new JsonObject
        {
            ["items"] = new JsonArray([.. rest.Take(limit).Select(text => JsonNode.Parse(text))]),
            ["metadata"] = new JsonObject
            {
                ["continue"] = rest.Count > limit ? $"{position[0]}-{position[1] + limit}" : "",
                ["resourceVersion"] = $"{version}",
            },
        };
    }

    public JsonObject Create(ApiPath collection, JsonObject item)
    {
        var metadata = item["metadata"]!;
        var path = collection with { Name = (string)metadata["name"]! };
        if (path.Namespace is not null)
        {
            metadata["namespace"] = path.Namespace;
        }

        if (schema is not null)
        {
            item.Remove("status");
            metadata["generation"] = 1L;
        }

        metadata["uid"] = Guid.NewGuid().ToString();
        metadata["creationTimestamp"] = Now();
        Admit(item, null);
        return objects.ContainsKey(path.Key)
            ? throw new RefusalException(409, "AlreadyExists", $"{path.Key} already exists")
            : Save(path, "ADDED", item);
    }

    public JsonObject Replace(ApiPath path, JsonObject sent)
    {
        if (!objects.ContainsKey(path.Key) && sent["metadata"]!["uid"] is not null)
        {
            throw RefusalException.Conflict(path.Key);
        }

        var old = Get(path);
        var version = sent["metadata"]!["resourceVersion"]
            ?? throw RefusalException.Invalid("resourceVersion: must be specified");
        if (!JsonNode.DeepEquals(version, old["metadata"]!["resourceVersion"]))
        {
            throw RefusalException.Conflict(path.Key);
        }

        var item = path.IsStatus ? WithStatusOf(sent, old) : WithStatusOf(old, sent);
        item["metadata"]!["creationTimestamp"] = old["metadata"]!["creationTimestamp"]!.DeepClone();
        Admit(item, old);
        if (JsonNode.DeepEquals(item, old))
        {
            return old;
        }

        if (!JsonNode.DeepEquals(item["spec"], old["spec"]))
        {
            NextGeneration(item);
        }

        if (old["metadata"]!["deletionTimestamp"] is null || Finalizers(item).Any())
        {
            return Save(path, "MODIFIED", item);
        }

        Save(path, "DELETED", old);
        return item;
    }

    public JsonObject Patch(ApiPath path, JsonObject patch) => Replace(path, Merge(Get(path), patch));

    public JsonObject Delete(ApiPath path)
    {
        var item = Get(path);
        if (!Finalizers(item).Any())
        {
            Save(path, "DELETED", item);
            return new JsonObject { ["kind"] = "Status", ["apiVersion"] = "v1", ["status"] = "Success" };
        }

        if (!item["metadata"]!.AsObject().TryAdd("deletionTimestamp", Now()))
        {
            return item;
        }

        item["metadata"]!["deletionGracePeriodSeconds"] = 0;
        NextGeneration(item);
        return Save(path, "MODIFIED", item);
    }

    private static IEnumerable<string> Under(ImmutableSortedDictionary<string, string> objects, string prefix) =>
        objects.Where(entry => entry.Key.StartsWith(prefix, StringComparison.Ordinal)).Select(entry => entry.Value);

    private static string Now() => DateTime.UtcNow.ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    private static IEnumerable<string> Finalizers(JsonObject item) =>
        item["metadata"]!["finalizers"]?.AsArray().GetValues<string>() ?? [];

    private static void NextGeneration(JsonObject item)
    {
        if (item["metadata"]!["generation"] is { } generation)
        {
            generation.ReplaceWith((long)generation + 1);
        }
    }

    private static JsonObject WithStatusOf(JsonObject source, JsonObject rest)
    {
        var item = rest.DeepClone().AsObject();
        item.Remove("status");
        if (source["status"] is { } status)
        {
            item["status"] = status.DeepClone();
        }

        return item;
    }

    public static JsonObject Merge(JsonObject target, JsonObject patch)
    {
        foreach (var (name, value) in patch)
        {
            var old = target[name] as JsonObject;
            target.Remove(name);
            if (value is not null)
            {
                target[name] = value is JsonObject fields ? Merge(old ?? [], fields) : value.DeepClone();
            }
        }

        return target;
    }

    private void Admit(JsonObject item, JsonObject? old)
    {
        item["metadata"]!.AsObject().Remove("managedFields");
        if (schema is not null)
        {
            StructuralSchema.Apply(schema, item, old);
        }

        if ((string?)item["kind"] == "Lease" && item["spec"]!["renewTime"] is { } time && !MicroTime().IsMatch((string)time!))
        {
            throw new RefusalException(400, "BadRequest", $"cannot parse time {time}");
        }

        if (old?["metadata"]!["deletionTimestamp"] is not null && Finalizers(item).Except(Finalizers(old)).Any())
        {
            throw RefusalException.Invalid("metadata.finalizers: no new finalizers while the object is being deleted");
        }

        if (!Finalizers(item).Any())
        {
            item["metadata"]!.AsObject().Remove("finalizers");
        }
    }

    private JsonObject Save(ApiPath path, string change, JsonObject item)
    {
        item["metadata"]!["resourceVersion"] = $"{Changes.Version + 1}";
        var text = item.ToJsonString();
        objects = change == "DELETED" ? objects.Remove(path.Key) : objects.SetItem(path.Key, text);
        Changes.Append(new Change(change, path.Key, text));
        return item;
    }

    [GeneratedRegex(@":\d\d\.\d{6}Z$")]
    private static partial Regex MicroTime();
}
