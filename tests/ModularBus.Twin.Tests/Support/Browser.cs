using System.Collections.Concurrent;
using PuppeteerSharp;

namespace ModularBus.Twin.Tests;

/// <summary>The system's Chromium, started on first use. Share it with <c>IClassFixture</c>, in skippable tests.</summary>
public sealed class Browser : IAsyncLifetime
{
    private const int PatienceMilliseconds = 120_000;

    private static readonly string Executable = (
        from name in new[] { "chromium", "chromium-browser", "google-chrome" }
        from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private IBrowser chromium;

    /// <summary>Opens an address in a new tab, or skips the test where there is no Chromium.</summary>
    public async Task<Tab> OpenAsync(string address, int width = 1200)
    {
        Skip.If(Executable is null, "Chromium is not installed.");

        // Chromium's sandbox does not start as root, which is how containers run tests.
        chromium ??= await Puppeteer.LaunchAsync(
            new LaunchOptions { ExecutablePath = Executable, Args = ["--no-sandbox"], Timeout = PatienceMilliseconds });
        var tab = new Tab(await chromium.NewPageAsync());
        tab.Page.DefaultTimeout = PatienceMilliseconds;
        await tab.Page.SetViewportAsync(new ViewPortOptions { Width = width, Height = 900 });
        await tab.Page.GoToAsync(address);
        return tab;
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (chromium is not null)
        {
            await chromium.DisposeAsync();
        }
    }
}

/// <summary>An open page, with every address it has asked for and every error it has raised.</summary>
public sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page)
    {
        Page = page;
        page.Request += (_, sent) => Requests.Enqueue(sent.Request.Url);
        page.PageError += (_, error) => Errors.Enqueue(error.Message);
        page.Console += (_, logged) =>
        {
            if (logged.Message.Type == ConsoleType.Error)
            {
                Errors.Enqueue(logged.Message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Requests { get; } = new();

    public ConcurrentQueue<string> Errors { get; } = new();

    public Task<T> EvaluateAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public ValueTask DisposeAsync() => Page.DisposeAsync();
}
