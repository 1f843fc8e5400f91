using System.Diagnostics;
using System.Text.Json.Nodes;

namespace ModularBus.Twin.Tests;

/// <summary>Other makers' programs that read what the service writes. A test is skipped where its program is absent.</summary>
internal static class Outsiders
{
    private const string Decode = """
        const { FeedMessage } = require(process.argv[1]).transit_realtime;
        const feed = FeedMessage.decode(require('fs').readFileSync(0));
        const fault = FeedMessage.verify(feed);
        if (fault) throw new Error(fault);
        console.log(JSON.stringify(FeedMessage.toObject(feed, { enums: String, longs: Number, arrays: true })));
        """;

    // Where .ci/run puts them.
    private static readonly string Tools = Folders.InRepository("artifacts", "test-tools");

    /// <summary>Fails where Prometheus's own linter has anything to say.</summary>
    public static async Task CheckMetricsAsync(byte[] metrics) => Assert.Equal("", await RunAsync("promtool", ["check", "metrics"], metrics));

    /// <summary>A GTFS Realtime feed as MobilityData's bindings read it.</summary>
    public static async Task<JsonNode> DecodeAsync(Served served, string path)
    {
        var bindings = Path.Combine(Tools, "node_modules", "gtfs-realtime-bindings");
        Skip.IfNot(Directory.Exists(bindings), "npm's gtfs-realtime-bindings is not installed. .ci/run installs it.");
        return JsonNode.Parse(await RunAsync("node", ["-e", Decode, bindings], await served.Http.GetByteArrayAsync(path)));
    }

    private static async Task<string> RunAsync(string name, string[] arguments, byte[] input)
    {
        var program = Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator).Append(Path.Combine(Tools, "usr", "bin"))
            .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
        Skip.If(program is null, $"{name} is not installed.");
        using var process = Process.Start(new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.StandardInput.BaseStream.WriteAsync(input);
        process.StandardInput.Close();
        await process.WaitForExitAsync();
        Assert.True(process.ExitCode == 0, await errors + await output);
        return await output;
    }
}
