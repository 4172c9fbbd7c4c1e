using System.CommandLine;
using System.Net.Sockets;
using Crossplane.Fn.Hosting;
using Crossplane.Fn.Operations;
using Crossplane.Fn.Tls;
using Microsoft.Extensions.Hosting;

namespace Crossplane.Fn;

/// <summary>A composition function that waits for something, such as another service.</summary>
public delegate ValueTask<FunctionResponse> AsyncFunction(FunctionRequest request, CancellationToken cancellation);

/// <summary>Runs a composition function as Crossplane expects: its flags, gRPC over mTLS, and a clean stop on SIGTERM.</summary>
public static class FunctionHost
{
    private const string DefaultDescription = "A Crossplane composition function.";

    /// <summary>Serves until the process is told to stop, and returns its exit status.</summary>
    public static Task<int> RunAsync(
        string[] args,
        Func<FunctionRequest, FunctionResponse> function,
        string description = DefaultDescription) =>
        RunAsync(args, (request, _) => ValueTask.FromResult(function(request)), description);

    /// <summary>Serves until the process is told to stop, and returns its exit status.</summary>
    public static Task<int> RunAsync(string[] args, AsyncFunction function, string description = DefaultDescription)
    {
        HomeFolder.EnsureNamed();
        var flags = new ServerFlags();
        var command = flags.CreateCommand(description);
        command.SetAction(async (parsed, _) =>
        {
            try
            {
                await using var server = FunctionServer.Build(flags.Read(parsed), function);
                await server.RunAsync(CancellationToken.None);
                return ExitStatus.Fine;
            }
            catch (Exception error) when (error is StartupException or CertificateFilesException)
            {
                await Console.Error.WriteLineAsync(error.Message);
                return ExitStatus.WrongUsage;
            }
            catch (Exception error) when (error is IOException or SocketException)
            {
                await Console.Error.WriteLineAsync($"Cannot listen: {error.Message} Change --address or --metrics-address.");
                return ExitStatus.Failure;
            }
        });

        // The server handles the signal itself, and lets calls in flight finish.
        return command.RunAsync(args, new InvocationConfiguration { ProcessTerminationTimeout = null });
    }

    /// <summary>For a test: calls a function as the server does, so a field that it cannot read becomes a condition.</summary>
    public static ValueTask<FunctionResponse> CallAsync(
        FunctionRequest request, Func<FunctionRequest, FunctionResponse> function) =>
        CallAsync(request, (same, _) => ValueTask.FromResult(function(same)));

    /// <inheritdoc cref="CallAsync(FunctionRequest, Func{FunctionRequest, FunctionResponse})"/>
    public static ValueTask<FunctionResponse> CallAsync(FunctionRequest request, AsyncFunction function) =>
        FieldReports.CallAsync(function, request, CancellationToken.None);
}
