namespace ModularBus.Twin.Planning;

/// <summary>
/// Interrupts a solver from a cancellation until it is disposed, and never afterwards. A solver that has not yet started forgets
/// that, so it is repeated.
/// </summary>
internal sealed class Interrupter : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();
    private readonly Timer timer;
    private readonly CancellationTokenRegistration registration;
    private bool disposed;

    public Interrupter(Action interrupt, CancellationToken cancellation)
    {
        timer = new Timer(_ =>
        {
            lock (gate)
            {
                if (!disposed)
                {
                    interrupt();
                }
            }
        });
        registration = cancellation.Register(() => timer.Change(TimeSpan.Zero, Interval));
    }

    public void Dispose()
    {
        registration.Dispose();
        lock (gate)
        {
            disposed = true;
            timer.Dispose();
        }
    }
}
