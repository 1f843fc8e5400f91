using ModularBus.Twin.Formats;
using ModularBus.Twin.Simulation;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Service;

/// <summary>
/// Plans, simulates and gates one slot, with the planner, simulator and gate of the commands. It stores nothing.
/// </summary>
internal sealed class Twin(ServiceSetup setup, SlotCalendar calendar, Willingness willingness)
{
    // So that the gate of a huge slot takes seconds, not minutes.
    private const int MostJourneys = 2_000_000;
    private const int LeastReplications = 200;
    private const double Tail = 0.005;

    /// <summary>The scenario of one slot. Its riders are as now believed, for the planner and the simulator alike.</summary>
    public Scenario ScenarioOf(SlotKey slot, IEnumerable<RiderGroup> groups) => Believed() with
    {
        Day = calendar.Day(slot.Date),
        Slots = [SlotOf(slot.Seconds, groups)],
        Riders = new RiderSettings(),
        DemandIsMadeUp = setup.Demo && setup.Scenario.DemandIsMadeUp,
        Skipped = [],
    };

    public IEnumerable<RiderGroup> GroupsOf(IEnumerable<StoredBooking> bookings) => bookings.Select(booking => new RiderGroup(
        setup.Scenario.Network.FindStation(booking.Origin)!.Value,
        setup.Scenario.Network.FindStation(booking.Destination)!.Value,
        booking.Riders));

    public static Slot SlotOf(int seconds, IEnumerable<RiderGroup> groups) => new(
        seconds,
        [
            .. groups.AggregateBy(group => (group.Origin, group.Destination), 0, (riders, group) => riders + group.Riders)
                .OrderBy(pair => pair.Key)
                .Select(pair => new RiderGroup(pair.Key.Origin, pair.Key.Destination, pair.Value)),
        ]);

    /// <exception cref="InputException">A key is unknown, or a value is out of bounds.</exception>
    public static Scenario With(Scenario scenario, IReadOnlyList<string> overrides) =>
        overrides.Count == 0 ? scenario : BySlots(ScenarioSettings.Override(scenario, overrides));

    /// <exception cref="InputException">The scenario is to be planned as a whole day.</exception>
    private static Scenario BySlots(Scenario scenario) => scenario.Planning.Horizon == Horizon.Slot
        ? scenario
        : throw new InputException(
            "A slot cannot be planned as a whole day.",
            "Leave planning.horizon out, or start the service with it.",
            "planning.horizon");

    /// <summary>
    /// The scenario's own date has the given seed, so that it is planned as the commands plan it. Other days have other
    /// draws.
    /// </summary>
    public long SeedOn(LocalDate date) => date == setup.Scenario.Day.Date
        ? setup.Planning.Seed
        : (long)(RandomKey.For(setup.Planning.Seed, "service day").With(Columns.Text(date)).Bits >> 33);

    /// <param name="earlier">The slot's last plan, whose routes are kept unless a change pays.</param>
    public SlotPlan Plan(
        Scenario scenario, FleetState fleet, StoredPlan? earlier, TimeSpan timeLimit, CancellationToken cancellation) => setup.PlanSlot(
        scenario,
        scenario.Slots[0],
        fleet,
        earlier?.On(scenario.Network)?.Plan,
        setup.Planning with
        {
            Seed = SeedOn(scenario.Day.Date),
            TimeLimit = setup.Planning.TimeLimit < timeLimit ? setup.Planning.TimeLimit : timeLimit,
        },
        cancellation);

    /// <summary>Simulates a plan and puts it to the gate.</summary>
    public (DayRun Run, PlanSummary Summary) Try(
        Scenario scenario, SlotPlan plan, IReadOnlyList<string> overrides, CancellationToken cancellation)
    {
        var day = new DayPlan([plan]);
        var options = OptionsFor(scenario);
        var result = Simulator.Run(scenario, day, options, cancellation: cancellation);
        var gate = new Gate(new LocalJobRunner(options.Threads), options).Check(
            scenario, day, StressesOf(scenario, setup.Settings), null, cancellation);
        var predicted = Prediction.Of(scenario, plan);
        var summary = new PlanSummary(
            new PlanFacts(
                plan.Status,
                plan.CutShort,
                predicted.Riders,
                predicted.Served,
                predicted.Transfers,
                predicted.Cost.Total,
                plan.Bound,
                plan.Buses.Count,
                plan.Buses.Sum(bus => bus.Modules)),
            new Forecast(
                options.Replications,
                RangeOf(result, Measure.Transfers),
                RangeOf(result, Measure.Served),
                RangeOf(result, Measure.Cost)),
            VerdictOf(gate),
            overrides,
            [
                .. PlannedTransfer.In(plan, scenario.Network)
                    .GroupBy(transfer => transfer.Offer)
                    .Select(offer => new OfferedSeats(
                    offer.Key.Bus,
                    scenario.Network.Stations[offer.Key.Station].Id,
                    offer.Key.Incentive,
                    offer.Sum(transfer => transfer.Seats))),
            ],
            plan.Buses.Select(bus => bus.Stops[^1].ArriveSeconds).Append(plan.SlotSeconds).Max(),
            (int)RangeOf(result, Measure.Accepted).Most);
        var run = new DayRun(scenario, day, result with { Days = [] }, setup.Planning with { Seed = options.Seed })
        {
            Warnings =
            [
                "This is the forecast made for this slot before its release. Its \"realized\" figures are simulated with riders "
                + "as they were then believed to be, and leave out the empty runs that earlier slots bring.",
            ],
        };
        return (run, summary);
    }

    /// <summary>A stored forecast, made again where reports have brought troubles that it did not know.</summary>
    public DayRun AsReported(DayRun run, Scenario reported) => ReferenceEquals(reported, run.Scenario) ? run : run with
    {
        Scenario = reported,
        Result = Simulator.Run(reported, run.Plan, OptionsFor(reported) with { KeepReplications = false }),
        Warnings =
        [
            "This forecast takes in the delays and faults that modules have reported. Its \"realized\" figures are simulated, "
            + "and a bus that a fault has stopped for good counts as not having run.",
        ],
    };

    /// <summary>The remedies that leave fewer of a plan's checks unpassed and keep its riders, the best first.</summary>
    public IReadOnlyList<Remedy> RemediesFor(StoredPlan held, FleetState fleet, CancellationToken cancellation)
    {
        var (scenario, plan, options) = (held.Run.Scenario, held.Run.Plan, OptionsFor(held.Run.Scenario));
        var timeLimit = TimeSpan.FromSeconds(setup.Settings.WhatIfSeconds);
        SlotPlan Again(Scenario changed) => Plan(changed, fleet, held, timeLimit, cancellation);
        var gate = new Gate(new SlotJobs(new LocalJobRunner(options.Threads), Again), options);
        var stresses = StressesOf(scenario, setup.Settings);
        var gated = gate.Check(scenario, plan, stresses, null, cancellation);
        var findings = new StressFindings(scenario, plan, gated)
        {
            Remedies = Remedy.Try(gate, scenario, plan, stresses, gated, setup.Planning, cancellation),
        };
        return
        [
            .. findings.Remedies
                .Where(each => !each.GivesUpRiders && (each.Gate.Passed || each.Gate.Concerns.Count < findings.WithoutRemedy.Concerns.Count))
                .OrderBy(each => (each.Gate.Concerns.Count, each.ExtraCost.Mean)),
        ];
    }

    public static GateVerdict VerdictOf(GateResult gate) => new(gate.Status, gate.Sentence, [.. gate.Concerns.Select(Reason)]);

    /// <summary>
    /// The built-in breakdown and closure strike once a day. Aimed at one slot they would strike every slot, and hold nearly
    /// every plan, so they are left out unless the settings name them.
    /// </summary>
    /// <exception cref="InputException">The settings name a stress that the scenario does not have.</exception>
    public static IReadOnlyList<StressSettings> StressesOf(Scenario scenario, ServiceSettings settings) =>
        settings.Stresses.Count > 0 || scenario.Stresses is not null
            ? Stresses.Named(scenario, settings.Stresses)
            : [.. Stresses.Of(scenario).Where(stress => stress is { Breakdowns: 0, BusiestLinkClosedMinutes: 0 })];

    private SimulationOptions OptionsFor(Scenario scenario) => new()
    {
        Seed = SeedOn(scenario.Day.Date),
        Threads = setup.Planning.Threads,
        Replications = Math.Min(
            setup.Replications, Math.Max(LeastReplications, MostJourneys / Math.Max(1, scenario.Slots[0].Riders))),
        KeepReplications = true,
    };

    private Scenario Believed() => willingness.Estimate().ApplyTo(setup.Scenario);

    private static string Reason((StressResult Stress, LimitCheck Check) concern) =>
        $"{(concern.Stress.IsOrdinaryDay ? "On an ordinary day" : $"Under {concern.Stress.Name}")}, {concern.Check}."
        + (concern.Check.Status == GateStatus.Undecided ? " That is too close to call." : "");

    public static ForecastRange RangeOf(SimulationResult result, Measure measure)
    {
        var values = result.Days.Select(day => day.Totals[measure]).Order().ToList();
        var outside = Math.Max(0, (int)(Tail * (values.Count + 1)) - 1);
        return new ForecastRange(result.Day[measure].Mean, result.Day[measure].Sd, values[outside], values[^(outside + 1)]);
    }

    /// <summary>Plans a job's one slot with the modules that earlier slots leave it, where a job would take the whole fleet.</summary>
    private sealed class SlotJobs(IJobRunner runner, Func<Scenario, SlotPlan> plan) : IJobRunner
    {
        public IEnumerable<JobResult> Run(
            IReadOnlyList<Job> jobs, IProgress<int>? progress = null, CancellationToken cancellation = default) =>
            runner.Run([.. jobs.Select(job => job with { Plan = job.Plan ?? new([plan(job.Scenario)]) })], progress, cancellation);
    }
}
