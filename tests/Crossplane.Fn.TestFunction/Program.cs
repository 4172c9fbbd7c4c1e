using Crossplane.Fn;
using Grpc.Core;

// Does what function-compose never does, as its input says.
return await FunctionHost.RunAsync(args, async (request, cancellation) =>
{
    switch (request.Input["do"].AsText())
    {
        case "wait":
            await Task.Delay(Timeout.Infinite, cancellation);
            break;
        case "throw":
            throw new InvalidOperationException("for the log alone");
        case "refuse":
            throw new RpcException(new Status(StatusCode.Unavailable, "100% später\n"));
    }

    await Task.Yield();
    var response = request.Respond();
    response.Output = request.Input;
    return response;
});
