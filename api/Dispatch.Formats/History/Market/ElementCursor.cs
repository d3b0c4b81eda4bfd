using System.Text;
using System.Xml;

namespace Dispatch.Formats.History.Market;

/// <summary>An element's text, and the line on which it stands.</summary>
internal readonly record struct Field(string Name, string Text, int Line)
{
    public Contracts.DispatchException Fault(string cause) =>
        FileFaults.Unreadable($"line {Line}", $"{Name} {FileFaults.Quote(Text)} {cause}");
}

/// <summary>Walks once through an XML file by the local names of its elements. It never reads a DTD.</summary>
internal sealed class ElementCursor
{
    private const int MostLevels = 16,
        MostNames = 2000,
        LongestText = 1000;
    private readonly XmlReader xml;

    private ElementCursor(XmlReader xml) => this.xml = xml;

    public string Name => xml.LocalName;

    public int Line => ((IXmlLineInfo)xml).LineNumber;

    /// <param name="readRoot">Gets the cursor at the root element.</param>
    public static void Walk(ArraySegment<byte> file, Action<ElementCursor> readRoot)
    {
        XmlReaderSettings settings = new()
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            NameTable = new BoundedNames("file", MostNames),
        };
        try
        {
            using var text = XmlText.Open(Archives.Open(file), file[..Math.Min(file.Count, 4096)]);
            using var xml = XmlReader.Create(text, settings);
            xml.MoveToContent();
            ElementCursor cursor = new(xml);
            readRoot(cursor);

            // A second document after the first must not go unnoticed.
            while (cursor.Next()) { }
        }
        catch (XmlException exception)
        {
            throw XmlText.Fault("file", exception, "a market document");
        }
    }

    /// <summary>Stops at each child of the present element. What is not read of one is passed over.</summary>
    public IEnumerable<string> Children()
    {
        var (depth, isEmpty) = (xml.Depth, xml.IsEmptyElement);
        while (!isEmpty && Next() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                yield return xml.LocalName;
            }
        }
    }

    /// <summary>All the text within the present element.</summary>
    public Field Read()
    {
        var (name, line, depth, isEmpty) = (Name, Line, xml.Depth, xml.IsEmptyElement);
        StringBuilder text = new();
        while (!isEmpty && Next() && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA && text.Length < LongestText)
            {
                var part = xml.Value.AsSpan().Trim();
                text.Append(text.Length > 0 ? " " : "").Append(part[..Math.Min(part.Length, LongestText)]);
            }
        }

        return new(name, text.ToString(), line);
    }

    /// <summary>The children of the present element that have text, by name.</summary>
    /// <param name="readsItself">Reads a child that has parts, and says so. Else it gives false.</param>
    public Dictionary<string, Field> Fields(Func<string, bool>? readsItself = null)
    {
        Dictionary<string, Field> fields = [];
        foreach (var name in Children())
        {
            if (readsItself?.Invoke(name) != true && Read() is { Text.Length: > 0 } field)
            {
                fields[name] = field;
            }
        }

        return fields;
    }

    private bool Next() =>
        xml.Read()
        && (
            xml.Depth <= MostLevels
                ? true
                : throw FileFaults.Exceeded($"line {Line}", "has more levels of XML", MostLevels)
        );
}
