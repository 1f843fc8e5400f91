using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>The host that gives commands what belongs to the installation rather than to a scenario.</summary>
internal static class Installation
{
    /// <summary>
    /// Later sources win: <c>appsettings.json</c> beside the executable, the given file, then <c>BUSTWIN_</c> variables.
    /// </summary>
    public static IHost CreateHost(string? settingsFile)
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new() { ApplicationName = "bustwin", ContentRootPath = AppContext.BaseDirectory });
        AddFile(builder.Configuration, Path.Combine(AppContext.BaseDirectory, "appsettings.json"), optional: true);
        if (settingsFile is not null)
        {
            AddFile(builder.Configuration, settingsFile, optional: false);
        }

        builder.Configuration.AddEnvironmentVariables("BUSTWIN_");
        builder.Logging
            .AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        try
        {
            return builder.Build();
        }
        catch (InvalidOperationException failure)
        {
            throw new InputException(failure.Message, "Correct the Logging section.", settingsFile ?? "appsettings.json");
        }
    }

    private static void AddFile(ConfigurationManager configuration, string path, bool optional)
    {
        if (!File.Exists(path))
        {
            if (optional)
            {
                return;
            }

            throw new InputException("There is no such file.", "Give --settings a file in the form of appsettings.json.", path);
        }

        try
        {
            configuration.AddJsonFile(Path.GetFullPath(path));
        }
        catch (InvalidDataException failure)
        {
            throw new InputException(
                $"The settings are not valid JSON: {failure.GetBaseException().Message}", "Correct the file.", path);
        }
    }
}
