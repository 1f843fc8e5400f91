using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>Reads the latitude and longitude of one end of each trip.</summary>
internal sealed class PlaceColumns(Table table, TripEnd end)
{
    private readonly NumberColumn north = table.Numbers(end.Latitude, NumberKind.Degrees);
    private readonly NumberColumn east = table.Numbers(end.Longitude, NumberKind.Degrees);

    public Position? Read(Row row) => Measures.Place(table, row, north.Read(row), east.Read(row));
}
