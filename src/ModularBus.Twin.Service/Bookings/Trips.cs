namespace ModularBus.Twin.Service;

/// <summary>Reads who travels where.</summary>
internal static class Trips
{
    /// <exception cref="InputException">
    /// A station is unknown, the two are the same, or the riders are too few or too many.
    /// </exception>
    public static RiderGroup Read(Network network, string origin, string destination, int riders, ServiceSettings settings)
    {
        var group = new RiderGroup(Station(network, origin, "origin"), Station(network, destination, "destination"), riders);
        return group.Origin == group.Destination
            ? throw new InputException("The origin and the destination are the same station.", "Choose two different ones.")
            : riders < 1 || riders > settings.MaxRidersPerBooking
                ? throw new InputException($"riders is {riders}.", $"Give a number from 1 to {settings.MaxRidersPerBooking}.")
                : group;
    }

    /// <summary>The station with this id, or else the only one with this name.</summary>
    public static int Station(Network network, string text, string field) =>
        network.FindStation(text)
        ?? (network.Stations.Where(station => station.Name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)).ToList() is [var named]
            ? network.FindStation(named.Id)!.Value
            : throw new InputException(
                $"{field} is {Refusal.Quote(text)}, which is not one station's id or name.", "Use an id from /api/network."));
}
