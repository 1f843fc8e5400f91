using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Writes a network as the files that <see cref="NetworkReader"/> reads.</summary>
internal static class NetworkTables
{
    /// <summary>A link to the metre and to a thousandth of a minute, which keeps whole seconds.</summary>
    public static Link Rounded(int from, int to, double km, double minutes) =>
        new(from, to, Math.Round(km, 3), Math.Round(minutes, 3));

    public static void Write(string folder, Network network)
    {
        var stations = CsvTable.Of(network.Stations).Column("id", station => station.Id).Column("name", station => station.Name);
        if (network.Stations.Any(station => station.Position is { IsGeographic: true }))
        {
            stations.Column("lat", station => station.Position?.Y).Column("lon", station => station.Position?.X);
        }
        else if (network.Stations.Any(station => station.Position is not null))
        {
            stations.Column("x", station => station.Position?.X).Column("y", station => station.Position?.Y);
        }

        if (network.Stations.Any(station => !station.AllowsTransfers))
        {
            static string Word(bool allowed) => allowed ? "yes" : "no";
            stations.Column("boarding", station => Word(station.AllowsBoarding))
                .Column("alighting", station => Word(station.AllowsAlighting))
                .Column("transfers", station => Word(!station.ForbidsTransfers));
        }

        stations.Write(folder, ScenarioDraft.StationsName);

        if (network.Streets is { } streets)
        {
            StreetsFile.Write(Path.Combine(folder, StreetsFile.Name), streets, network.Stations);
        }

        // One row stands for both directions where they are alike.
        Link? Reverse(Link link) => network.FindLink(link.To, link.From);
        CsvTable.Of(
            network.Links.Where(link => link.From < link.To || Reverse(link) != link with { From = link.To, To = link.From }))
            .Column("from", link => network.Stations[link.From].Id)
            .Column("to", link => network.Stations[link.To].Id)
            .Column("km", link => link.Km)
            .Column("minutes", link => link.Minutes)
            .Column("oneway", link => Reverse(link) is null)
            .Write(folder, ScenarioDraft.LinksName);
    }
}
