namespace ModularBus.Twin.Planning;

/// <summary>A price on the risk of a broken promise, and the delays by which that risk is judged.</summary>
/// <param name="Price">For each rider who is late at one end of a ride, in mean costs of a ride.</param>
/// <param name="BoardSeconds">The delay at a pick-up that is hardly ever passed.</param>
/// <param name="ArriveSeconds">The same at the drop-off of each booking.</param>
internal sealed record Caution(double Price, double BoardSeconds, IReadOnlyList<double> ArriveSeconds);
