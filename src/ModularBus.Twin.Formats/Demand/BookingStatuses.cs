using System.Text.RegularExpressions;

namespace ModularBus.Twin.Formats;

/// <summary>Tells from a row's status whether its riders travel.</summary>
internal sealed partial class BookingStatuses(Table table, IReadOnlyList<string>? toSkip)
{
    private const RegexOptions Listed = RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture;

    private readonly int column = table.ColumnOf(DemandFields.Status);
    private readonly int cancelled = table.ColumnOf(DemandFields.Cancelled);
    private readonly int noShow = table.ColumnOf(DemandFields.NoShow);
    private readonly OrderedDictionary<string, (string? Reason, int Rows)> seen = [];

    /// <summary>The reason to skip riders that a word gives, or null.</summary>
    public static string? ReasonIn(string text) => Spelling.Words(text) is var words && Negated().IsMatch(words) ? null
        : NoShow().IsMatch(words) ? SlotFiller.NoShow
        : Cancelled().IsMatch(words) ? SlotFiller.Cancelled
        : Refused().IsMatch(words) ? SlotFiller.Refused
        : null;

    /// <summary>Why the row's riders are skipped, or null.</summary>
    public string? Read(Row row)
    {
        var status = row[column];
        var (reason, rows) = seen.TryGetValue(status, out var known) ? known
            : toSkip is null ? (ReasonIn(status), 0)
            : toSkip.Any(one => one.Equals(status, StringComparison.OrdinalIgnoreCase))
                ? (ReasonIn(status) ?? SlotFiller.Cancelled, 0)
            : (null, 0);
        seen[status] = (reason, rows + 1);
        return reason ?? (IsSet(row[cancelled]) ? SlotFiller.Cancelled : IsSet(row[noShow]) ? SlotFiller.NoShow : null);
    }

    /// <summary>Says which statuses were skipped, and which were not understood.</summary>
    public void Note()
    {
        string List(Func<string, string?, bool> which) => Spelling.Some(
            seen.Where(status => which(status.Key, status.Value.Reason))
                .Select(status => $"{Spelling.Quote(status.Key)} ({Spelling.Count(status.Value.Rows, "row")})"),
            12);
        var (sheet, label) = (table.Sheet, table.Column(column).Label);
        var skipped = List((_, reason) => reason is not null);
        var unknown = List((status, reason) => reason is null && status.Length > 0 && !Rides().IsMatch(Spelling.Words(status)));
        var option = sheet.Options.Give("skipStatuses", "A,B");
        sheet.Notes.AddIf(
            toSkip is null && skipped.Length > 0,
            $"{sheet.Name}: skipped {skipped} under {label}. To choose others, add {option}.");
        sheet.Notes.AddIf(
            toSkip is null && unknown.Length > 0,
            $"{sheet.Name}: the status {unknown} under {label} is not understood, so those riders travel. "
                + $"List all that do not with {option}.");
        foreach (var absent in (toSkip ?? []).Where(status => !seen.Keys.Contains(status, StringComparer.OrdinalIgnoreCase)))
        {
            sheet.Notes.Add($"{sheet.Name}: no row has the status {Spelling.Quote(absent)}, which was to be skipped.");
        }
    }

    private static bool IsSet(string cell) =>
        cell.Length > 0 && !Row.IsNull(cell) && Table.YesOrNo(cell) != false && !Unset().IsMatch(Spelling.Words(cell));

    [GeneratedRegex(@"^(not|non|nicht|ikke|no|un) ?(cancel|stor|annul|kansel|avbest)|\bre(booked|instated)")]
    private static partial Regex Negated();

    [GeneratedRegex(
        """
        cancel|\bcanx\b|\bcxl|\bcnx\b|storn(?!oway)|abgesagt|annul|anulad|anulow|kansell|avbestil|afbestil|avbok|avlyst
        |aflyst|peru(ttu|utettu)
        |zrusen|odwo|\biptal|\bvoid(ed)?\b|deleted|withdrawn|aborted|abandoned|duplicate|キャンセル|取消|取り消|취소|отмен
        """,
        Listed)]
    private static partial Regex Cancelled();

    [GeneratedRegex(
        """
        \bno\ ?show|did\ not\ (show|travel|ride)|nicht\ (erschienen|angetreten)|ikke\ m[øo]tt|no\ presentad|non\ present|^absent$
        """,
        Listed)]
    private static partial Regex NoShow();

    [GeneratedRegex(
        """
        reject|refus|denied|denial|declined|expired|\bfailed|unaccepted|not\ accepted|abgelehnt|avvist|avslatt|rechazad|rifiutat
        """,
        Listed)]
    private static partial Regex Refused();

    [GeneratedRegex(
        """
        ^(complet|confirm|book|schedul|perform|serv|done|finish|ok$|activ|accept|assign|plan|arriv|deliver|dropped|picked
        |board|fulfil
        |success|approv|reserv|paid|valid|on\ board|in\ progress|not\ cancel|abgeschlossen|bestatigt|gebucht|durchgefuhrt
        |fullf|utf[øo]rt
        |bekreftet|gjennomf|termine|effectue|realis|realiz|finaliz|完了|確定)
        """,
        Listed)]
    private static partial Regex Rides();

    [GeneratedRegex(
        """
        ^(|na\ ?t|none|n\ a|0000\ 00\ 00.*|0001\ 01\ 01.*|(not|non|nicht|ikke)\ (cancel|stor|annul|kansel).*|active
        |completed?|confirmed|show)$
        """,
        Listed)]
    private static partial Regex Unset();
}
