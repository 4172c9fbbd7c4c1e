using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Crossplane.Fn.Allocator.Telemetry;
using Crossplane.Fn.Pool;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace Crossplane.Fn.Allocator.Dns;

internal delegate Task<T> ReplyReader<T>(HttpStatusCode status, Stream body, CancellationToken ct);

/// <summary>HTTP to one DNS host, with a time limit, and with failures described without the URL.</summary>
internal sealed class DnsClient(DnsHostTraits traits, TimeSpan timeout, PoolMetrics metrics, TimeProvider time) : IDisposable
{
    private const int LongestQuote = 300;

    // A redirect would carry the key elsewhere. Without a propagator the handler starts no span, which would hold the URL.
    private readonly HttpMessageInvoker http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        ActivityHeadersPropagator = null,
        UseCookies = false,
        PooledConnectionIdleTimeout = TimeSpan.FromSeconds(4),
        PooledConnectionLifetime = TimeSpan.FromMinutes(5),
    });

    private readonly ResiliencePipeline timeLimit =
        new ResiliencePipelineBuilder { TimeProvider = time }.AddTimeout(timeout).Build();

    public DnsHostTraits Traits => traits;

    public TimeSpan Timeout => timeout;

    /// <summary>How long after it was sent an unanswered call is taken to be still at work.</summary>
    public TimeSpan LongestCall => timeout * 1.5;

    /// <summary>Only reads are repeated blindly.</summary>
    public ResiliencePipeline ReadRetries { get; } = new ResiliencePipelineBuilder { TimeProvider = time }
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = new PredicateBuilder().Handle<DnsException>(e => e.IsTransient && e.RetryAfter is null),
            MaxRetryAttempts = 2,
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromMilliseconds(100),
            UseJitter = true,
        })
        .Build();

    /// <summary>Cannot be cancelled: a call that is abandoned would keep every other process waiting for its outcome.</summary>
    public async Task<T> SendAsync<T>(string pool, string operation, HttpRequestMessage request, ReplyReader<T> read)
    {
        using var span = PoolSpans.DnsCall(traits.Name, pool, operation);
        try
        {
            var result = await timeLimit.ExecuteAsync(async ct =>
            {
                using var response = await http.SendAsync(request, ct);
                return await read(response.StatusCode, await response.Content.ReadAsStreamAsync(ct), ct);
            });
            metrics.CountCall(traits.Name, pool, operation, "Success");
            span.SetOutcome(failure: null);
            return result;
        }
        catch (Exception e) when (Describe(e) is { } failure)
        {
            metrics.CountCall(traits.Name, pool, operation, failure.Problem.Kind.ToString());
            span.SetOutcome(failure.Problem.Kind.ToString());
            throw failure;
        }
    }

    /// <summary>Makes a host's own words fit for a log or a status.</summary>
    public static string Quote(string? text, DnsHostTraits traits)
    {
        var clean = traits.Secrets.Where(secret => secret != "")
            .SelectMany(secret => new[] { secret, Uri.EscapeDataString(secret) })
            .Aggregate(text ?? "", (rest, secret) => rest.Replace(secret, "***", StringComparison.OrdinalIgnoreCase));
        return $"\"{string.Concat(clean.Take(LongestQuote).Select(c => char.IsControl(c) || char.IsSurrogate(c) ? ' ' : c))}\"";
    }

    public void Dispose() => http.Dispose();

    private DnsException? Describe(Exception exception) => exception switch
    {
        DnsException failure => failure,
        JsonException => new(DnsProblemKind.Unreadable, $"{traits.Name} sent a reply that is not in the documented form."),
        TimeoutRejectedException => new(DnsProblemKind.Unavailable, $"{traits.Name} did not answer in {timeout.TotalSeconds} s.")
        {
            RetryAfter = LongestCall - timeout,
        },
        HttpRequestException { InnerException: SocketException socket } => Unreachable(socket.SocketErrorCode.ToString()),
        HttpRequestException { HttpRequestError: not HttpRequestError.Unknown } e => Unreachable(e.HttpRequestError.ToString()),
        HttpRequestException or IOException => Unreachable("the connection broke"),
        _ => null,
    };

    private DnsException Unreachable(string cause) =>
        new(DnsProblemKind.Unavailable, $"The call to {traits.Name} failed: {cause}.");
}
