namespace ModularBus.Twin.Planning;

internal static class Tune
{
    public static readonly double Pen = Get("PEN", 0.2), Pen0 = Get("PEN0", 10), Swap = Get("SWAP", 0.2), Tours = Get("TOURS", 3.5), Blur = Get("BLUR", 3), Floor = Get("FLOOR", 60);
    public static readonly double Hot = Get("HOT", 0.3), Cold = Get("COLD", 0.01), Squeeze = Get("SQH", 0.1), SqEnd = Get("SQEND", 0.35), Stall = Get("STALL", 0.2), Work = Get("WORK", 1), Round = Get("ROUND", 1);
    public static readonly int String = (int)Get("STRING", 10), SwapString = (int)Get("SWAPSTRING", 6), Reach = (int)Get("REACH", 25), ReachT = (int)Get("REACHT", 3), Chains = (int)Get("CHAINS", 4), Zones = (int)Get("ZONES", 0);
    public static readonly double Bend = Get("BEND", 0.6), CHot = Get("CHOT", 0.1), CCold = Get("CCOLD", 0.01), CWork = Get("CWORK", 1), Hope = Get("HOPE", 0.3), Back = Get("BACK", 1);
    public static readonly int TourBlink = (int)Get("TB", 12), CString = (int)Get("CSTRING", 10);
    public static readonly bool Log = Get("LOG", 0) > 0;

    public static double Get(string name, double usual) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;
}
