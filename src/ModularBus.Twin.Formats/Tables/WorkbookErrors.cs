using System.IO.Compression;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;
using ModularBus.Twin.Core;

namespace ModularBus.Twin.Formats;

/// <summary>
/// ExcelDataReader gives null for an error cell and for a formula that was never calculated, just as for a blank one.
/// So such cells are turned into their text before it reads them.
/// </summary>
internal static partial class WorkbookErrors
{
    /// <summary>The .xlsx file, or a copy in memory where it has errors or formulas.</summary>
    public static Stream OpenAsText(InputFile file)
    {
        using var zip = new ZipArchive(file.Open());
        Limits.RequireBytes(
            (long)Math.Min(zip.Entries.Sum(entry => (double)entry.Length), 1e18),
            Limits.WorkbookBytes,
            "Unzipped, the workbook",
            file.Name);
        foreach (var texts in zip.Entries.Where(
            entry => entry.Name.StartsWith("sharedStrings", StringComparison.OrdinalIgnoreCase)))
        {
            Limits.RequireBytes(texts.Length, Limits.WorkbookTextBytes, "Unzipped, the workbook's text", file.Name);
        }

        var doubtful = zip.Entries.Where(entry => PartThatIsRead().IsMatch(entry.FullName) && HasErrorOrFormula(entry, file))
            .ToHashSet();
        if (doubtful.Count == 0)
        {
            return file.Open();
        }

        var bytes = new MemoryStream();
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in zip.Entries)
            {
                using Stream from = entry.Open(), to = copy.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                if (doubtful.Contains(entry))
                {
                    Rewrite(from, to);
                }
                else
                {
                    from.CopyTo(to);
                }
            }
        }

        bytes.Position = 0;
        return bytes;
    }

    // This reads to the end, so that an overlong row is refused before anything tries to hold it.
    private static bool HasErrorOrFormula(ZipArchiveEntry part, InputFile file)
    {
        var (found, rowDepth, line) = (false, int.MaxValue, 0);
        using var bytes = new MeteredStream(part.Open(), () => new InputException(
            $"A cell or a row of the workbook is longer than {Limits.RowBytes >> 20} MB, which is the limit.",
            "Shorten it, or remove its column.", file.Name, line > 0 ? line : null));
        using var reader = XmlReader.Create(bytes);
        while (reader.Read())
        {
            if (reader.NodeType != XmlNodeType.Element)
            {
                continue;
            }

            if (reader.Depth <= rowDepth)
            {
                bytes.Restart();
                rowDepth = reader.LocalName is "row" or "si" ? reader.Depth : int.MaxValue;
                line = reader.LocalName != "row" ? line : int.TryParse(reader.GetAttribute("r"), out var given)
                    ? given
                    : line + 1;
            }

            found |= reader.LocalName == "f" || (reader.LocalName == "c" && reader.GetAttribute("t") == "e");
        }

        return found;
    }

    // One row at a time, so that a long sheet is never held as a tree.
    private static void Rewrite(Stream from, Stream to)
    {
        using var reader = XmlReader.Create(from);
        using var writer = XmlWriter.Create(to);
        for (reader.MoveToContent(); !reader.EOF;)
        {
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                var row = (XElement)XNode.ReadFrom(reader);
                row.Elements().ToList().ForEach(SpellOut);
                row.WriteTo(writer);
            }
            else if (reader is { NodeType: XmlNodeType.Element, LocalName: "worksheet" or "sheetData", IsEmptyElement: false })
            {
                writer.WriteStartElement(reader.Prefix, reader.LocalName, reader.NamespaceURI);
                writer.WriteAttributes(reader, defattr: false);
                reader.Read();
            }
            else
            {
                writer.WriteNode(reader, defattr: false);
            }
        }
    }

    private static void SpellOut(XElement cell)
    {
        var (names, type) = (cell.Name.Namespace, (string?)cell.Attribute("t"));
        var value = (string?)cell.Element(names + "v") ?? "";
        if (type == "e" || (cell.Element(names + "f") is not null && value.Length == 0 && type is not ("str" or "inlineStr")))
        {
            cell.SetAttributeValue("t", "str");
            cell.SetElementValue(names + "v", type != "e" ? CellError.NotCalculated : CellError.Is(value) ? value : "#ERROR!");
        }
    }

    [GeneratedRegex(@"(worksheets/[^/]*|workbook|styles|sharedStrings)\.xml(\.rels)?$", RegexOptions.IgnoreCase)]
    private static partial Regex PartThatIsRead();
}
