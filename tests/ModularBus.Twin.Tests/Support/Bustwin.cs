using System.Diagnostics;
using System.Text.Json.Nodes;
using ModularBus.Twin.App;

namespace ModularBus.Twin.Tests;

/// <summary>Runs the command-line tool as a user would.</summary>
internal static class Bustwin
{
    public static string Assembly { get; } = Path.Combine(AppContext.BaseDirectory, "bustwin.dll");

    /// <summary>Runs it in this process, which is quick. Pass <c>--out</c> to any command that writes.</summary>
    public static Ended Run(params string[] args) => Run(args, CancellationToken.None);

    public static Ended Run(string[] args, CancellationToken interruption)
    {
        using StringWriter output = new(), error = new();
        var code = Task.Run(() => Cli.RunAsync(args, output, error, interruption), CancellationToken.None).GetAwaiter()
            .GetResult();
        return new Ended(code, output.ToString(), error.ToString());
    }

    /// <summary>Starts it as a process of its own, with both streams redirected.</summary>
    public static Process Start(string workingFolder, params string[] args) => Process.Start(
        new ProcessStartInfo("dotnet", [Assembly, .. args])
        {
            WorkingDirectory = workingFolder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    /// <summary>Waits for a process from <see cref="Start"/> to end, and kills it if it hangs.</summary>
    public static async Task<Ended> EndOf(Process process)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        try
        {
            await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        }
        finally
        {
            process.Kill();
        }

        return new Ended(process.ExitCode, await output, await error);
    }

    /// <summary>How a command ended, and what it wrote to standard output and standard error.</summary>
    internal sealed record Ended(int ExitCode, string Output, string Error)
    {
        /// <summary>Standard output, which must be one JSON document.</summary>
        public JsonNode Json => JsonNode.Parse(Output);

        public Ended Succeeded()
        {
            Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}");
            return this;
        }

        /// <summary>Asserts exit code 2, no stack trace, and each of these phrases on standard error.</summary>
        public void Refused(params string[] phrases)
        {
            Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}");
            Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
            Assert.All(phrases, phrase => Assert.Contains(phrase, Error, StringComparison.Ordinal));
        }
    }
}
