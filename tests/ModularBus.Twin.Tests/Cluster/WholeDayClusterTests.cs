namespace ModularBus.Twin.Tests;

public sealed class WholeDayClusterTests
{
    [SkippableFact]
    public async Task A_sweep_and_a_stress_test_of_a_whole_day_write_the_same_bytes_through_a_worker()
    {
        using var redis = new RedisProcess();
        using var folder = new ScratchFolder();
        var settings =
            folder.Write("settings.json", $$"""{ "Cluster": { "Redis": "{{redis.Address}}", "TimeoutSeconds": 30 } }""");
        using var worker = new WorkerProcess(settings);
        string[][] studies =
        [
            ["sweep", TwoDuties.WriteTo(folder), "--vary", "fleet.modules=1,2", "--set", "operations.traffic.linkSd=0.2"],
            ["stress", Folders.InRepository("tests", "cases", "day", "relay"), "--gate-only"],
        ];
        (Dictionary<string, byte[]> Files, string Notes) Run(string[] study, params string[] where)
        {
            var ended = Bustwin.Run([.. study, "--effort", "0.02", "--replications", "20", "--out", folder["out"], .. where]);
            Assert.True(ended.ExitCode < 2, ended.Error);
            var files = Directory.GetFiles(folder["out"]).ToDictionary(Path.GetFileName, File.ReadAllBytes);
            Directory.Delete(folder["out"], recursive: true);
            return (files, ended.Error);
        }

        foreach (var study in studies)
        {
            var (atHome, address) = (Run(study), await worker.Joined);
            var away = Run(study, "--cluster", "--settings", settings);

            Assert.Equal(atHome.Files, away.Files);
            Assert.Contains($"on {address}", away.Notes, StringComparison.Ordinal);
        }
    }
}
