namespace ModularBus.Twin.Tests.Stress;

/// <summary><c>stress.html</c> in a browser.</summary>
public class StressPageTests(Browser browser) : IClassFixture<Browser>
{
    [SkippableFact]
    public async Task The_page_marks_each_unpassed_check_and_works_offline_on_a_phone()
    {
        using var folder = new ScratchFolder();
        var findings = Bustwin.Run(
            "stress", Folders.InRepository("tests", "cases", "relay"), "--set", "transfers.synchronize=true",
            "--stress", "breakdown", "--effort", "0.05", "--replications", "200", "--json", "--out", folder.Root).Json;

        await using var tab = await browser.OpenAsync(new Uri(folder["stress.html"]).AbsoluteUri, width: 380);

        var checks = findings["stresses"].AsArray().SelectMany(stress => stress["limits"].AsArray());
        Assert.Equal(
            checks.Select(check => (string)check["status"] != "passed"),
            await tab.EvaluateAsync<bool[]>(
                "[...document.querySelectorAll('.check')].map(cell => /^[✕?]/.test(cell.textContent))"));
        Assert.Equal(
            (string)findings["verdict"], await tab.EvaluateAsync<string>("document.querySelector('.verdict').textContent"));
        Assert.NotEmpty(await tab.EvaluateAsync<string>("document.getElementById('replay-clock').textContent"));
        Assert.InRange(await tab.EvaluateAsync<int>("document.documentElement.scrollWidth"), 0, 380);
        Assert.InRange(
            await tab.EvaluateAsync<double>(
                "Math.max(...[...document.querySelectorAll('.check')].map(cell => cell.getBoundingClientRect().right))"),
            1,
            380);
        Assert.Empty(tab.Errors);
        Assert.DoesNotContain(tab.Requests, address => address.StartsWith("http", StringComparison.Ordinal));
    }
}
