namespace ModularBus.Twin.Core;

/// <summary>The system cost (18) by part, each already weighted.</summary>
public readonly record struct CostParts(double Running, double Incentives, double Riding, double Unserved)
{
    public double Total => Running + Incentives + Riding + Unserved;

    public static CostParts operator +(CostParts left, CostParts right) => new(
        left.Running + right.Running, left.Incentives + right.Incentives, left.Riding + right.Riding, left.Unserved + right.Unserved);
}
