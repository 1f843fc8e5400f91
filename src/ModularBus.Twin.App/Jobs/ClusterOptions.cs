using System.CommandLine;
using Microsoft.Extensions.Configuration;
using ModularBus.Twin.Cluster;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.App;

/// <summary>The options that override the installation's <c>Cluster</c> section.</summary>
internal static class ClusterOptions
{
    public static Option<bool> Cluster { get; } = new("--cluster")
    {
        Description = "Sends the jobs to the workers that `bustwin worker` started. Results do not depend on it.",
        Arity = ArgumentArity.Zero,
    };

    public static Option<string?> Redis { get; } = new("--redis")
    {
        Description = "The Redis server that lists the cluster's workers. Default: 127.0.0.1:6379.",
        HelpName = "HOST:PORT",
    };

    public static Option<string?> Address { get; } = new("--address")
    {
        Description = "The address to listen on. Whoever can reach it can run jobs here. Default: 127.0.0.1.",
        HelpName = "IP",
    };

    public static ClusterSettings Read(Invocation call)
    {
        var settings = Bind(call.Configuration.GetSection("Cluster"));
        return settings with { Redis = call.Get(Redis) ?? settings.Redis, Address = call.Get(Address) ?? settings.Address };
    }

    /// <summary>Null where the study runs in this process.</summary>
    public static ClusterSettings? ReadForStudy(Invocation call) =>
        call.Get(Cluster) ? Read(call)
        : call.Get(Redis) is null ? null
        : throw new InputException("--redis has no use without --cluster.", "Add --cluster, or leave out --redis.");

    private static ClusterSettings Bind(IConfigurationSection section)
    {
        var settings = new ClusterSettings();
        var keys = typeof(ClusterSettings).GetProperties();
        foreach (var setting in section.GetChildren())
        {
            var key = keys.FirstOrDefault(key => key.Name.Equals(setting.Key, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException(
                    $"{setting.Path} is not a setting.", $"Choose from {string.Join(", ", keys.Select(key => key.Name))}.");
            try
            {
                key.SetValue(settings, setting.Get(key.PropertyType) ?? key.GetValue(settings));
            }
            catch (InvalidOperationException)
            {
                var wanted = key.PropertyType.IsEnum
                    ? $"one of {string.Join(", ", Enum.GetNames(key.PropertyType))}"
                    : "a number";
                throw new InputException($"{setting.Path} is \"{setting.Value}\".", $"It must be {wanted}.");
            }
        }

        return settings;
    }
}
