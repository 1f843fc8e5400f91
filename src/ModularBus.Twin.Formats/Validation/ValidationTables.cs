using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Formats;

/// <summary>The CSV tables of a validation.</summary>
public static class ValidationTables
{
    /// <summary>Writes <c>draws.csv</c>, with a row for each D, and <c>sets.csv</c>, with one for each plan.</summary>
    public static void Write(string folder, Validation study)
    {
        Draws(study).Write(folder, "draws.csv");
        Sets(study).Write(folder, "sets.csv");
    }

    private static CsvTable<DrawFindings> Draws(Validation study) => CsvTable.Of(study.Findings)
        .Column("d", each => each.Draws)
        .Interval("bias", each => each.Bias)
        .Column("rmse", each => each.Rmse.Mean)
        .Column("rmseLow", each => each.Rmse.Low)
        .Column("rmseHigh", each => each.Rmse.High)
        .Column("meetsTolerance", each => study.Meets(each))
        .Column("transfersPredicted", each => each.PredictedTransfers.Mean)
        .Column("transfersRealized", each => each.RealizedTransfers.Mean)
        .Interval("error", each => each.Error)
        .Column("errorRmse", each => each.ErrorRmse.Mean)
        .Column("costPromised", each => each.PromisedCost.Mean)
        .Column("costRealized", each => each.RealizedCost.Mean)
        .Interval("overrun", each => each.Overrun)
        .Interval("regret", each => each.Regret)
        .Column("plansChanged", each => each.PlansChanged.Mean)
        .Column("routesChanged", each => each.RoutesChanged.Mean)
        .Interval("luckChosen", each => each.Luck.Chosen)
        .Interval("luckBlind", each => each.Luck.Blind)
        .Column("noise", each => each.Luck.Noise)
        .Column("noiseInTheory", each => each.Luck.Theory);

    private static CsvTable<(DrawFindings Of, Trial Trial)> Sets(Validation study) =>
        CsvTable.Of(study.Findings.SelectMany(each => each.Trials, (each, trial) => (Of: each, Trial: trial)))
            .Column("d", row => row.Of.Draws)
            .Column("set", row => row.Trial.Set)
            .Column("seed", row => row.Trial.Seed)
            .Column("proven", row => row.Trial.Proven)
            .Column("transfersPredicted", row => row.Trial.Split.Expected.Predicted)
            .Column("transfersRealized", row => row.Trial.Split.Realized.Mean)
            .Column("drawError", row => row.Trial.Split.DrawError)
            .Column("behaviourError", row => row.Trial.Split.BehaviourError)
            .Column("shortfall", row => row.Trial.Split.Shortfall)
            .Column("operations", row => row.Trial.Split.Operations.Mean)
            .Column("costPromised", row => row.Trial.Cost.Predicted)
            .Column("costRealized", row => row.Trial.Cost.Realized.Mean)
            .Column("regret", row => row.Trial.Regret)
            .Column("plansChanged", row => row.Trial.PlansChanged)
            .Column("routesChanged", row => row.Trial.RoutesChanged);
}
