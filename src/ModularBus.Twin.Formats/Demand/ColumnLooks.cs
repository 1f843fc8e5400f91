using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>Judges by its heading and its cells what a column of a demand table holds, in the commoner languages.</summary>
internal static partial class ColumnLooks
{
    private const RegexOptions Listed = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    public static bool IsPartySize(this TableColumn column) =>
        People().IsMatch(column.Words) && !NoCount().IsMatch(column.Words) && !column.IsNumbering()
        && column.Mostly(cell => TableColumn.Number(cell) is > 0 and < 1000);

    /// <summary>Whether the heading speaks of riders, whatever the cells are.</summary>
    public static bool MayBePartySize(this TableColumn column) => column.IsPartySize()
        || (People().IsMatch(column.Words) && !Label().IsMatch(column.Words)
            && column.Mostly(cell => cell.Any(char.IsAsciiDigit)));

    /// <summary>Whether it counts only some of a party.</summary>
    public static bool IsPartOfParty(this TableColumn column) => SomePeople().IsMatch(column.Words);

    public static bool IsWheelchairs(this TableColumn column) => Wheelchair().IsMatch(column.Words) && column.Cells.Count > 0
        && column.Cells.All(cell => (TableColumn.Number(cell) < 100) || Table.YesOrNo(cell) is not null);

    /// <summary>Whether the heading says that it counts trips or flows, which no party makes.</summary>
    public static bool IsFlow(this TableColumn column) => Flow().IsMatch(column.Words);

    public static bool IsTime(this TableColumn column) => !Length().IsMatch(column.Words)
        && (column.Mostly(ClockColumn.HasTime)
            || (Clock().IsMatch(column.Words) && column.Mostly(cell => TableColumn.Number(cell) is >= 100 or (> 0 and < 1))));

    public static bool MayBeTime(this TableColumn column) => column.IsTime()
        || (Clock().IsMatch(column.Words) && !Length().IsMatch(column.Words) && column.Cells.Count > 0)
        || column.Mostly(cell => Spelling.Fold(cell) is "am" or "pm") && column.Cells.Any(cell => Spelling.Fold(cell) == "pm");

    public static bool IsHour(this TableColumn column) =>
        Hour().IsMatch(column.Words) && !Length().IsMatch(column.Words) && !Aside().IsMatch(column.Words)
        && column.Mostly(cell => byte.TryParse(cell, out var hour) && hour < 48);

    public static bool IsDate(this TableColumn column) => column.Mostly(
        cell => ClockColumn.Loosely(cell)?.Date is not null && (TableColumn.Number(cell) is null || Day().IsMatch(column.Words)));

    /// <summary>Whether it tells days apart by numbers or names.</summary>
    public static bool IsDay(this TableColumn column) =>
        (Day().IsMatch(column.Words) && !Clock().IsMatch(column.Words) && !Aside().IsMatch(column.Words)
            && !column.IsPartySize() && column.Cells.Count > 0)
        || column.Mostly(cell => cell.Length > 2 && DemandDays.Weekday(cell) is not null);

    public static bool MayBeDay(this TableColumn column) =>
        (column.IsDate() && !column.IsTime()) || column.IsDay() || Period().IsMatch(column.Words);

    /// <summary>Whether it is about the record, such as when the booking was made, rather than about the ride.</summary>
    public static bool IsStamp(this TableColumn column) =>
        Stamp().IsMatch(column.Words) && !column.IsDeparture() && !column.IsArrival();

    public static bool IsDeparture(this TableColumn column) => Departure().IsMatch(column.Words);

    public static bool IsArrival(this TableColumn column) => Arrival().IsMatch(column.Words) && !column.IsDeparture();

    /// <summary>Lower for the time that riders asked for than for the one that they were given, or got.</summary>
    public static int Remoteness(this TableColumn column) =>
        Wished().IsMatch(column.Words) ? 0 : Planned().IsMatch(column.Words) ? 1 : Actual().IsMatch(column.Words) ? 3 : 2;

    public static bool IsTimeType(this TableColumn column) =>
        column.Cells.Count > 0 && column.Cells.Distinct().All(cell => TimeType().IsMatch(Spelling.Words(cell)));

    public static bool MeansArrival(string cell) =>
        Spelling.Fold(cell) is ['a', 'r', 'r', ..] or ['a', 'n', 'k', ..] or ['d', 'r', ..];

    public static bool HasStatuses(this TableColumn column) =>
        column.Cells.Distinct().Take(31).ToList() is { Count: <= 30 } values
        && values.Exists(cell => cell.Count(' ') < 3 && BookingStatuses.ReasonIn(cell) is not null);

    public static bool IsStatus(this TableColumn column) => Status().IsMatch(column.Words);

    public static bool MayBeStatus(this TableColumn column) => column.IsStatus() || Standing().IsMatch(column.Words)
        || BookingStatuses.ReasonIn(column.Heading) is not null || column.HasStatuses();

    /// <summary>Whether the heading is a reason to skip a row, of which the cells say whether, when or why.</summary>
    public static bool IsFlagFor(this TableColumn column, string reason) =>
        BookingStatuses.ReasonIn(column.Heading) == reason && !Terms().IsMatch(column.Words);

    private static bool IsNumbering(this TableColumn column) => column.Cells.Count > 2
        && column.Cells.Zip(column.Cells.Skip(1))
            .All(pair => TableColumn.Number(pair.First) + 1 == TableColumn.Number(pair.Second));

    // Headings that mention a day or an hour, and do not say which it is.
    [GeneratedRegex(@"\b(per|same|next|is|part|period|peak|rush|ahead|advance|pass|ticket|care)\b|idate\b")]
    private static partial Regex Aside();

    [GeneratedRegex(
        """
        passenger|passag|passasj|pasa[jz]|passegg|\briders?\b|\bpax\b|\bpers\b|person|pessoa|people|\bseats?\b|party|\bgroup\ size
        |headcount|occupan|travell?er|voyageur|viajer|reisende|resen[ae]r|reiziger|fahrga|matkustaj|platze|plazas
        |\bplaces\b|\bposti\b
        |anzahl|\bantall?\b|aantal|cantidad|quanti|\bqty\b|\bcount\b|^(n|nb|num|size|total|tickets)$|adult|child|infant|senior
        |\btrips\b|\bdemand\b|companion|escort|guest|attendant|\bpca\b|人数|人數|乗客|乘客|인원|пассажир
        """,
        Listed)]
    private static partial Regex People();

    [GeneratedRegex(@"wheel ?chair|rollstuhl|rullestol|rullstol|rolstoel|fauteuil|silla|車いす|車椅子")]
    private static partial Regex Wheelchair();

    [GeneratedRegex(@"^count$|demand|trip|flow|volume|ridership")]
    private static partial Regex Flow();

    [GeneratedRegex(
        """
        adult|child|infant|senior|student|companion|escort|guest|attendant|\bpca\b|extra|additional|wheel|ambul|male
        """,
        Listed)]
    private static partial Regex SomePeople();

    [GeneratedRegex(
        """
        id\b|(?<!^)\b(no|nr|num|number)$|nummer|\b(age|code|type|types|class|rating|fare|price|km|miles|minutes|time
        |year)\b|weight
        |capacity|available|free|\bmax|vehicle|\bbus\b|stop|transfer|bag|luggage|bike|cancel
        |previous|prior|past|personal|^(total|num|rider|passenger|person|seat|travell?er)$
        """,
        Listed)]
    private static partial Regex NoCount();

    [GeneratedRegex(@"id\b|name|phone|mail|address|\bref|\b(no|nr|number|code)$")]
    private static partial Regex Label();

    [GeneratedRegex(
        """
        time|\bhours?\b|\bminute\b|clock|zeit|\btid\b|tidspunkt|tijd|klokk|heure|horaire|\bhora|\bora(rio)?\b|godzina
        |\baika\b|\bwhen\b
        |midnight|(depart|\bdep\b|pick\ ?up|arriv).*\b(s|secs?|seconds|mins?|minutes)$|時刻|時間|时间|시간|время
        """,
        Listed)]
    private static partial Regex Clock();

    [GeneratedRegex(@"\b(hour|hr|stunde|heure|hora|ora|uur)\b")]
    private static partial Regex Hour();

    [GeneratedRegex(
        """
        durat|dauer|duree|varighet|(travel|ride|trip|run|running|drive|journey|walk|lead|service|transit|vehicle)\ ?time
        |wait|delay
        |dwell|elapsed|fahrzeit|reisezeit|reisetid|\bmax|所要
        """,
        Listed)]
    private static partial Regex Length();

    [GeneratedRegex(
        """
        date\b|\bday\b|weekday|\bdow\b|datum|\bdato\b|fecha|\bdia\b|\bjour\b|giorno|^(wochen|betriebs|reise)?tag$
        |\b(uke)?dag\b|日付|曜日|日期
        """,
        Listed)]
    private static partial Regex Day();

    [GeneratedRegex(@"\b(week|month|year|weekend|period)\b")]
    private static partial Regex Period();

    [GeneratedRegex(
        """
        book|creat|updat|modif|\border|submit|receiv|regist|enter|export|cancel|birth|\bdob\b|\bpa(id|y)|\bcall|reserv
        |requested\ (at|on)
        |buchung|gebucht|erstellt|bestil|opprettet|\bcree|予約|受付
        """,
        Listed)]
    private static partial Regex Stamp();

    [GeneratedRegex(
        """
        pick\ ?up|\bpu\b|depart|\bdep\b|start|board|leav|abfahrt|abhol|avgang|avreise|hente|salida|recogida|parten
        |partida|vertrek|出発|乗車
        """,
        Listed)]
    private static partial Regex Departure();

    [GeneratedRegex(@"arriv|\barr\b|drop|alight|\bend(ed)?\b|appoint|\beta\b|ankunft|ankomst|aankomst|llegada|chegada|到着|降車")]
    private static partial Regex Arrival();

    [GeneratedRegex(@"request|\breq\b|desir|wish|prefer|want|latest|\bby$|appoint|wunsch|ønsk|souhait|希望")]
    private static partial Regex Wished();

    [GeneratedRegex(@"\bsch|plan|promis|negotiat|\bsoll|prevu")]
    private static partial Regex Planned();

    [GeneratedRegex(@"actual|real|\bist\b|faktisk")]
    private static partial Regex Actual();

    [GeneratedRegex(
        """
        ^(arr|arriv(e|al|ing)|dep|depart(ure|ing)?|leave|pick\ ?up|drop\ ?off|ankunft|abfahrt)(\ (at|by|after|time))?$
        """,
        Listed)]
    private static partial Regex TimeType();

    [GeneratedRegex(
        """
        ^(?!.*(pay|marital|member|vehicle|driver)).*(status|statut|\bestado\b|\bstato\b|\betat\b|outcome|disposition|状態|状态|ステータス)
        """,
        Listed)]
    private static partial Regex Status();

    [GeneratedRegex(@"status|\b(state|result|active|valid|completed|confirmed|served|performed|accepted)\b")]
    private static partial Regex Standing();

    [GeneratedRegex(@"fee|charge|polic|deadline|allow|\bcan\b|able|rate|count|risk|prob|free|prev|until|window|\bnum")]
    private static partial Regex Terms();
}
