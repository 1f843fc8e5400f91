namespace ModularBus.Twin.Planning;

internal static class Tune
{
    public static double Pen = Get("PEN", 1), Pen0 = Get("PEN0", 10), Swap = Get("SWAP", 0.2), Tours = Get("TOURS", 4), Blur = Get("BLUR", 8), Floor = Get("FLOOR", 60);
    public static double Hot = Get("HOT", 0.6), Cold = Get("COLD", 0.01), Squeeze = Get("SQH", 0.1), SqEnd = Get("SQEND", 0.35), Stall = Get("STALL", 0.2), Work = Get("WORK", 1), Round = Get("ROUND", 1);
    public static int String = (int)Get("STRING", 10), SwapString = (int)Get("SWAPSTRING", 6), Reach = (int)Get("REACH", 25), ReachT = (int)Get("REACHT", 3), Chains = (int)Get("CHAINS", 4), Zones = (int)Get("ZONES", 0);
    public static double Bend = Get("BEND", 0.6), CHot = Get("CHOT", 0.1), CCold = Get("CCOLD", 0.01), CWork = Get("CWORK", 1), Hope = Get("HOPE", 0.3), Back = Get("BACK", 1);
    public static int TourBlink = (int)Get("TB", 12), CString = (int)Get("CSTRING", 10);
    public static bool Rot = Get("ROT", 1) > 0, Log = Get("LOG", 0) > 0;

    public static double Get(string name, double usual) =>
        Environment.GetEnvironmentVariable("T_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;
}
