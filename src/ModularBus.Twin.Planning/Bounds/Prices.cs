namespace ModularBus.Twin.Planning;

/// <summary>What the route relaxation charges in place of its limits. Any prices of 0 or more give a valid bound.</summary>
/// <param name="Rider">By group, for serving one of its riders.</param>
/// <param name="Seat">By road, for a seat that a rider who changes bus takes there.</param>
internal sealed record Prices(double[] Rider, double[] Seat, double Module);
