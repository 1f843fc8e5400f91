namespace ModularBus.Twin.Tests;

/// <summary>
/// A whole day with one possible plan. At 08:00 a party of three rides 20 minutes from the depot A through B to C, and a single
/// rider 10 minutes from A to D. Each may arrive 3 minutes late. Every link is 5 km, and both modules return empty.
/// </summary>
internal static class TwoDuties
{
    /// <summary>Returns the scenario's file.</summary>
    public static string WriteTo(ScratchFolder folder)
    {
        folder.Write("fork/links.csv", "from,to,km,minutes\nA,D,5,10\nA,B,5,10\nB,C,5,10\n");
        folder.Write("fork/bookings.csv", "id,time,origin,destination,riders\none,08:00,A,D,1\nthree,08:00,A,C,3\n");
        return folder.Write("fork/scenario.json", """
            {
              "network": { "links": "links.csv" },
              "demand": { "file": "bookings.csv" },
              "timetable": { "date": "2026-03-03", "first": "08:00", "last": "09:00", "everyMinutes": 30 },
              "planning": { "horizon": "day" },
              "promise": { "waitMinutes": 0, "rideFactor": 1, "extraMinutes": 3 },
              "fleet": { "modules": 2, "costPerKm": [1], "costPerModuleDay": 10, "depots": ["A"] },
              "costs": { "ridingPerHour": 0, "unservedRider": 100, "weights": { "operator": 1, "riding": 1, "unserved": 1 } },
              "transfers": { "offers": "none" }
            }
            """);
    }
}
