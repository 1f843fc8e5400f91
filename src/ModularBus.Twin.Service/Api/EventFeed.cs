using System.Globalization;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace ModularBus.Twin.Service;

/// <summary>
/// The latest events, which each follower reads at its own pace, so that a slow one holds up nobody. Ids start from the real
/// time at start-up, so that one from before a restart is never mistaken for a current one.
/// </summary>
internal sealed class EventFeed
{
    private const int Kept = 2000;

    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(15);

    private readonly Lock turn = new();
    private readonly Queue<SseItem<string>> recent = [];
    private long latest = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() * 1000;
    private TaskCompletionSource arrival = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Publish(string type, object data)
    {
        var json = JsonSerializer.Serialize(data, Json.Options);
        lock (turn)
        {
            recent.Enqueue(Item(json, type, ++latest));
            if (recent.Count > Kept)
            {
                recent.Dequeue();
            }

            arrival.SetResult();
            arrival = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    /// <summary>
    /// The events after an id. Where some are no longer kept, or there is no id, a <c>reset</c> says to read the state
    /// afresh.
    /// </summary>
    public async IAsyncEnumerable<SseItem<string>> FollowAsync(
        long after, CancellationToken stopping, [EnumeratorCancellation] CancellationToken left = default)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stopping, left);
        while (!ending.IsCancellationRequested)
        {
            List<SseItem<string>> news;
            Task more;
            lock (turn)
            {
                news = after > latest || after < latest - recent.Count
                    ? [Item("{}", "reset", latest)]
                    : [.. recent.TakeLast((int)(latest - after))];
                (after, more) = (latest, arrival.Task);
            }

            foreach (var item in news.DefaultIfEmpty(new SseItem<string>("{}", "ping")))
            {
                yield return item;
            }

            await more.WaitAsync(Heartbeat, ending.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static SseItem<string> Item(string json, string type, long id) =>
        new(json, type) { EventId = id.ToString(CultureInfo.InvariantCulture) };
}
