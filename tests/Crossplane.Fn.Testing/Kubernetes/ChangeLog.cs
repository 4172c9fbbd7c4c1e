namespace Crossplane.Fn.Testing.Kubernetes;

internal sealed record Change(string Type, string Key, string Object);

/// <summary>The history that watches read. Each change has the next resourceVersion.</summary>
internal sealed class ChangeLog
{
    // Like a real server's, the history does not reach back to version 1.
    private const long First = 100;

    private readonly List<Change> changes = [];
    private TaskCompletionSource appended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public long Version => First + changes.Count;

    public Task Appended => appended.Task;

    public void Append(Change change)
    {
        changes.Add(change);
        appended.SetResult();
        appended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    public List<Change> Since(long version) =>
        version < First ? throw RefusalException.Expired() : changes[(int)(version - First)..];
}
