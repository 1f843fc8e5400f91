using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>The most that is read. Each limit is well above real use, and is stated in docs/scenario.md.</summary>
internal static class Limits
{
    public const long ScenarioBytes = 4L << 20;
    public const long TableBytes = 2L << 30;
    public const long WorkbookBytes = 512L << 20;
    public const long TntpBytes = 256L << 20;
    public const long FeedBytes = 8L << 30;
    public const long MapBytes = 4L << 30;
    public const long AnswerBytes = 512L << 20;
    public const int RoadNodes = 20_000_000;
    public const long RowBytes = 2L << 20;
    public const long WorkbookTextBytes = 128L << 20;
    public const int WorkbookCells = 10_000_000;
    public const int Columns = 16_384;
    public const int CellCharacters = 100_000;
    public const int Stations = 5_000;
    public const int Zones = 2_000;
    public const int Links = 500_000;
    public const int Slots = 1_500;
    public const int RidersPerSlot = 100_000;
    public const int Bookings = 100_000;
    public const int RidersPerDay = 5_000_000;

    public static void RequireBytes(long bytes, long most, string what, string file)
    {
        if (bytes > most)
        {
            throw new InputException(
                $"{what} is {bytes >> 20:N0} MB, and the limit is {most >> 20:N0} MB.",
                "Cut it down to the days and the area that you study.", file);
        }
    }
}
