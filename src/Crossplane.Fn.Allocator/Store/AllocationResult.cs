namespace Crossplane.Fn.Allocator.Store;

/// <summary>The allocation that a request left, or else why the request was refused.</summary>
public sealed record AllocationResult(Allocation? Allocation, AllocationRefusal? Refusal)
{
    public static implicit operator AllocationResult(Allocation allocation) => new(allocation, null);

    public static implicit operator AllocationResult(AllocationRefusal refusal) => new(null, refusal);
}
