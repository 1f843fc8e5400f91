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

    /// <summary>The operator's key. Where given, every request but the health check must carry it or one of the others.</summary>
    public string? ApiKey { get; init; }

    /// <summary>The key of the application through which riders book.</summary>
    public string? BookingKey { get; init; }

    /// <summary>The key with which modules read their stops, and report arrivals and faults.</summary>
    public string? ModuleKey { get; init; }

    /// <summary>The key that reads the metrics and the feeds, and changes nothing.</summary>
    public string? ReaderKey { get; init; }

    /// <summary>The operator's web site, which a GTFS feed must name.</summary>
    public string AgencyUrl { get; init; } = "https://example.com/";

    /// <summary>The service days before today whose bookings are kept. Null keeps all.</summary>
    [Range(1, 36_500)]
    public int? RetentionDays { get; init; }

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

            if (key.Key.EndsWith("Key", StringComparison.OrdinalIgnoreCase) && key.GetChildren().Any())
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

    internal IEnumerable<(Role Role, string Setting, string Key)> Keys() =>
        from each in new[]
        {
            (Role.Operator, nameof(ApiKey), ApiKey),
            (Role.Booking, nameof(BookingKey), BookingKey),
            (Role.Module, nameof(ModuleKey), ModuleKey),
            (Role.Reader, nameof(ReaderKey), ReaderKey),
        }
        where each.Item3 is not null
        select (each.Item1, each.Item2, each.Item3);

    /// <summary>An empty key is most often a variable that was never filled in, and must not leave the service open.</summary>
    internal void RefuseUnsafeKeys()
    {
        foreach (var (_, setting, key) in Keys())
        {
            if (string.IsNullOrWhiteSpace(key))
            {
                throw Fault(
                    $"Service:{setting} is empty.",
                    "Give a key, such as one from: openssl rand -hex 32. To do without this key, leave the setting out, "
                    + $"and unset BUSTWIN_Service__{setting}.");
            }

            if (ApiKey is null)
            {
                throw Fault($"{setting} is set and ApiKey is not, so anyone could act as the operator.", "Set ApiKey too.");
            }

            if (Keys().First(other => other.Key == key).Setting is var first && first != setting)
            {
                throw Fault($"{setting} is the same as {first}.", "Give each role its own key.");
            }
        }
    }

    private static InputException Fault(string cause, string remedy) => new(cause, remedy, "the Service settings");

    private ServiceSettings Checked()
    {
        RefuseUnsafeKeys();
        var faults = new List<ValidationResult>();
        return !Validator.TryValidateObject(this, new ValidationContext(this), faults, validateAllProperties: true)
                ? throw Fault(faults[0].ErrorMessage!, "Correct it.")
            : !Enum.IsDefined(HeldPlans) ? throw Fault($"HeldPlans is {HeldPlans}.", "Write Release or Cancel.")
            : CutOffMinutes <= PlanDueMinutes || PlanDueMinutes < DecisionDueMinutes
                ? throw Fault(
                    $"Bookings close {CutOffMinutes} minutes before a slot, its plan is due {PlanDueMinutes} before, and the decision {DecisionDueMinutes}.",
                    "Keep CutOffMinutes > PlanDueMinutes ≥ DecisionDueMinutes.")
            : Keys().FirstOrDefault(each => each.Key.Length < ShortestKey || each.Key.Any(letter => letter is <= ' ' or > '~'))
                .Setting is { } weak
                ? throw Fault(
                    $"{weak} must have {ShortestKey} or more ASCII characters, and no spaces.",
                    "Make one with: openssl rand -hex 32")
            : !Uri.TryCreate(AgencyUrl, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https")
                ? throw Fault("AgencyUrl is not a full web address.", "Start it with https://.")
            : string.IsNullOrWhiteSpace(DataFolder)
                ? throw Fault("DataFolder is empty.", "Name a folder, or leave the setting out.")
            : this;
    }
}
