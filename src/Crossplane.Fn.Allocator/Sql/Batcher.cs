namespace Crossplane.Fn.Allocator.Sql;

/// <summary>
/// Lets the requests that arrive during one trip to the database share the next. Planning a statement costs the server more than
/// running it, and without prepared statements each request would pay for that by itself.
/// </summary>
/// <param name="answer">Gives one answer for each request, in their order. No one caller may cancel it.</param>
internal sealed class Batcher<TRequest, TAnswer>(Func<List<TRequest>, Task<List<TAnswer>>> answer)
{
    private readonly Lock gate = new();
    private List<Waiter> waiting = [];
    private bool isRunning;

    public Task<TAnswer> AskAsync(TRequest request, CancellationToken ct)
    {
        var waiter = new Waiter(request, new(TaskCreationOptions.RunContinuationsAsynchronously), ct);
        bool isFirst;
        lock (gate)
        {
            waiting.Add(waiter);
            isFirst = !isRunning;
            isRunning = true;
        }

        if (isFirst)
        {
            _ = RunAsync();
        }

        return waiter.Answer.Task.WaitAsync(ct);
    }

    private async Task RunAsync()
    {
        while (TakeWaiting() is [_, ..] batch)
        {
            try
            {
                var answers = await answer(batch.ConvertAll(waiter => waiter.Request));
                foreach (var (waiter, given) in batch.Zip(answers))
                {
                    waiter.Answer.SetResult(given);
                }
            }
            catch (Exception e)
            {
                batch.ForEach(waiter => waiter.Answer.SetException(e));
            }
        }
    }

    private List<Waiter> TakeWaiting()
    {
        lock (gate)
        {
            var batch = waiting;
            waiting = [];
            batch.RemoveAll(waiter => waiter.Cancelled.IsCancellationRequested);
            isRunning = batch is not [];
            return batch;
        }
    }

    private sealed record Waiter(TRequest Request, TaskCompletionSource<TAnswer> Answer, CancellationToken Cancelled);
}
