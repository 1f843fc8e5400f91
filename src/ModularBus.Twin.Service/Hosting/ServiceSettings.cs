using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Configuration;

namespace ModularBus.Twin.Service;

/// <summary>What becomes of a held plan on which the operator has not decided in time.</summary>
public enum HeldPlanPolicy
{
    /// <summary>It is released: it is valid, and riders are better served by a fragile plan than by none.</summary>
    Release,

    /// <summary>No bus runs, and riders are told so.</summary>
    Cancel,
}

/// <summary>The <c>Service</c> section of the installation's settings. docs/service.md explains each.</summary>
public sealed record ServiceSettings
{
    private const int ShortestKey = 16;

    /// <summary>One or more addresses, separated by semicolons.</summary>
    public string Urls { get; init; } = "http://127.0.0.1:5080";

    public string DataFolder { get; init; } = "data";

    /// <summary>Where given, every request but the health check must carry it.</summary>
    public string? ApiKey { get; init; }

    /// <summary>Host names that the service answers to, beside those of loopback.</summary>
    public IReadOnlyList<string> AllowedHosts { get; init; } = [];

    /// <summary>Minutes before a slot at which its bookings close.</summary>
    [Range(0.0, 1440)]
    public double CutOffMinutes { get; init; } = 30;

    /// <summary>Minutes before a slot by which its plan is ready.</summary>
    [Range(0.0, 1440)]
    public double PlanDueMinutes { get; init; } = 15;

    /// <summary>Minutes before a slot at which <see cref="HeldPlans"/> decides.</summary>
    [Range(0.0, 1440)]
    public double DecisionDueMinutes { get; init; } = 5;

    public HeldPlanPolicy HeldPlans { get; init; }

    /// <summary>The names of the stresses in each slot's gate. With none, see <c>docs/service.md</c>.</summary>
    public IReadOnlyList<string> Stresses { get; init; } = [];

    /// <summary>
    /// The service days, today among them, whose answers the willingness estimate rests on. With 0 nothing is learned.
    /// </summary>
    [Range(0, 3650)]
    public int LearningDays { get; init; } = 28;

    /// <summary>How many days after today may be booked.</summary>
    [Range(0, 366)]
    public int BookingDays { get; init; } = 14;

    [Range(1, 10_000)]
    public int MaxRidersPerBooking { get; init; } = 500;

    [Range(1, 100_000)]
    public int MaxRidersPerSlot { get; init; } = 100_000;

    [Range(1024, 16 << 20)]
    public int MaxBodyBytes { get; init; } = 64 << 10;

    /// <summary>From each client address.</summary>
    [Range(1, 1_000_000)]
    public int MaxRequestsPerSecond { get; init; } = 10_000;

    /// <summary>What-if questions that may wait while one is answered.</summary>
    [Range(0, 100)]
    public int MaxQueuedWhatIfs { get; init; } = 4;

    /// <summary>The planner's time for each of the two plans of a what-if question.</summary>
    [Range(0.1, 600)]
    public double WhatIfSeconds { get; init; } = 10;

    /// <exception cref="InputException">A key is unknown, or a value cannot be read or is out of bounds.</exception>
    public static ServiceSettings Read(IConfiguration configuration)
    {
        var section = configuration.GetSection("Service");
        var known = typeof(ServiceSettings).GetProperties().Select(property => property.Name).ToList();
        foreach (var key in section.GetChildren())
        {
            if (!known.Contains(key.Key, StringComparer.OrdinalIgnoreCase))
            {
                throw Fault($"{key.Path} is not a setting.", $"Use {string.Join(", ", known)}.");
            }

            if (key.Value is { Length: > 0 } && key.Key.ToUpperInvariant() is "ALLOWEDHOSTS" or "STRESSES")
            {
                throw Fault($"{key.Path} is a list.", $"Write it in brackets, or set BUSTWIN_Service__{key.Key}__0 and so on.");
            }

            if (key.Key.ToUpperInvariant() is "APIKEY" && key.GetChildren().Any())
            {
                throw Fault($"{key.Path} is a list or a section.", "Write the one key as text.");
            }
        }

        try
        {
            return (section.Get<ServiceSettings>() ?? new()).Checked();
        }
        catch (InvalidOperationException failure)
        {
            throw Fault($"{failure.Message.Split(" to type")[0]}.", "Give a value of the kind that docs/service.md shows.");
        }
    }

    /// <summary>An empty key is most often a variable that was never filled in, and must not leave the service open.</summary>
    internal void RefuseBlankKey()
    {
        if (ApiKey is not null && string.IsNullOrWhiteSpace(ApiKey))
        {
            throw Fault(
                "Service:ApiKey is empty.",
                "Give a key, such as one from: openssl rand -hex 32. To serve on loopback without a key, leave the setting out, "
                + "and unset BUSTWIN_Service__ApiKey.");
        }
    }

    private static InputException Fault(string cause, string remedy) => new(cause, remedy, "the Service settings");

    private ServiceSettings Checked()
    {
        RefuseBlankKey();
        var faults = new List<ValidationResult>();
        return !Validator.TryValidateObject(this, new ValidationContext(this), faults, validateAllProperties: true)
                ? throw Fault(faults[0].ErrorMessage!, "Correct it.")
            : !Enum.IsDefined(HeldPlans) ? throw Fault($"HeldPlans is {HeldPlans}.", "Write Release or Cancel.")
            : CutOffMinutes <= PlanDueMinutes || PlanDueMinutes < DecisionDueMinutes
                ? throw Fault(
                    $"Bookings close {CutOffMinutes} minutes before a slot, its plan is due {PlanDueMinutes} before, and the decision {DecisionDueMinutes}.",
                    "Keep CutOffMinutes > PlanDueMinutes ≥ DecisionDueMinutes.")
            : ApiKey is not null && (ApiKey.Length < ShortestKey || ApiKey.Any(character => character is <= ' ' or > '~'))
                ? throw Fault(
                    $"ApiKey must have {ShortestKey} or more ASCII characters, and no spaces.",
                    "Make one with: openssl rand -hex 32")
            : string.IsNullOrWhiteSpace(DataFolder)
                ? throw Fault("DataFolder is empty.", "Name a folder, or leave the setting out.")
            : this;
    }
}
