using System.Xml;
using Dispatch.Contracts;
using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes.Files;

/// <summary>Streams one RDF/XML file into the model. It is flat: a root, its objects, and their properties.</summary>
internal sealed class ProfileParser
{
    private const int LongestValue = 200;

    private readonly EntryStream stream;
    private readonly XmlReader xml;
    private readonly CimFile file;
    private readonly CimModel model;
    private readonly ReadingLimits limits;
    private readonly Dictionary<(string Space, string Tag), string?> properties = [];
    private readonly List<(string Name, string Value)> values = [];
    private long nodeStart;

    private ProfileParser(EntryStream stream, XmlReader xml, CimFile file, CimModel model, ReadingLimits limits) =>
        (this.stream, this.xml, this.file, this.model, this.limits) = (stream, xml, file, model, limits);

    private int Line => ((IXmlLineInfo)xml).LineNumber;

    private string Place => $"{file.Place}, line {Line}";

    public static void Read(EntryStream stream, string place, CimModel model, ReadingLimits limits)
    {
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            CheckCharacters = false,
            IgnoreProcessingInstructions = true,
            NameTable = new BoundedNames(place, limits.XmlNames),
        };
        ProfileParser? parser = null;
        stream.Progress = position =>
        {
            if (position - (parser?.nodeStart ?? 0) > (long)limits.XmlNodeMegabytes << 20)
            {
                throw FileFaults.Exceeded(place, "has a tag, text or blank longer", limits.XmlNodeMegabytes, " MB");
            }
        };
        try
        {
            using var text = XmlText.Open(stream, stream.Head);
            using var xml = XmlReader.Create(text, settings);
            parser = new(stream, xml, new(place), model, limits);
            parser.ReadRoot();
        }
        catch (XmlException exception)
        {
            throw XmlText.Fault(place, exception, "CGMES");
        }
    }

    // One object is "_a", "#_a" or "urn:uuid:a". A value of an enumeration is an address that ends in "#Kind.value".
    private string Bare(ReadOnlySpan<char> address)
    {
        const string Uuid = "urn:uuid:";
        var id = address[(address.LastIndexOf('#') + 1)..].Trim();
        id = id.StartsWith(Uuid, StringComparison.OrdinalIgnoreCase) ? id[Uuid.Length..] : id;
        return model.Shared(id.StartsWith('_') ? id[1..] : id);
    }

    private bool Next()
    {
        nodeStart = stream.Position;
        var found = xml.Read();
        return xml.NodeType == XmlNodeType.Element && xml.Depth >= limits.XmlLevels
            ? throw FileFaults.Exceeded(Place, "has more levels of XML", limits.XmlLevels)
            : found;
    }

    /// <summary>Moves to the next element inside the one that is open at that depth.</summary>
    private bool NextInside(int depth)
    {
        while (Next() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element && xml.Depth == depth + 1)
            {
                return true;
            }
        }

        return false;
    }

    private void ReadRoot()
    {
        if (!NextInside(-1) || xml.LocalName != "RDF")
        {
            return;
        }

        model.Files.Add(file);
        while (NextInside(0))
        {
            ReadObject();
        }

        // The reader objects to anything after the root, such as a second profile.
        while (Next()) { }
    }

    private void ReadObject()
    {
        var (kind, line) = (xml.LocalName, Line);
        if (kind == "DifferenceModel")
        {
            throw new DispatchException(
                ProblemCodes.UnsupportedElement,
                [(Place, "is a DifferenceModel; export the full model instead")]
            );
        }

        if (Vocabulary.IsUnused(kind))
        {
            return;
        }

        var created = Attribute("ID");
        var id = Bare(created ?? Attribute("about"));
        ReadProperties(kind);
        if (kind == "FullModel")
        {
            file.ModelId = id;
            file.DependsOn.AddRange(values.Where(value => value.Name == "DependentOn").Select(value => value.Value));
        }
        else if (id.Length is > 0 and <= LongestValue)
        {
            model.Add(id, kind, new(file, line, created is not null), values);
        }
        else if (values.Count > 0)
        {
            throw FileFaults.Unreadable(
                $"{file.Place}, line {line}",
                $"{FileFaults.Quote(kind)} needs an rdf:ID or rdf:about of 1 to {LongestValue} characters"
            );
        }

        if (model.Count > limits.Objects)
        {
            throw FileFaults.Exceeded("file", "has more objects", limits.Objects);
        }
    }

    private void ReadProperties(string kind)
    {
        const int MostValues = 1000;
        values.Clear();
        var isOpen = !xml.IsEmptyElement;
        while (isOpen && NextInside(1))
        {
            var tag = (xml.NamespaceURI, xml.LocalName);
            if (!properties.TryGetValue(tag, out var name))
            {
                properties[tag] = name = Vocabulary.PropertyOf(xml.NamespaceURI, xml.LocalName);
            }

            if (name is not null && ReadValue(name) is { Length: > 0 } value)
            {
                values.Add((name, value));
            }

            if (values.Count > MostValues)
            {
                throw FileFaults.Exceeded(Place, $"{FileFaults.Quote(kind)} has more values", MostValues);
            }
        }
    }

    private string ReadValue(string name)
    {
        var value = Attribute("resource") is { } address ? Bare(address) : ReadText(name).Trim();
        return value.Length <= LongestValue ? value
            : name == "name" ? value[..(LongestValue - (char.IsHighSurrogate(value[LongestValue - 1]) ? 1 : 0))]
            : throw FileFaults.Unreadable(Place, $"{name} is longer than {LongestValue} characters");
    }

    private string ReadText(string name)
    {
        var text = "";
        var isOpen = !xml.IsEmptyElement;
        while (isOpen && Next() && xml.Depth > 2)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                throw FileFaults.Unreadable(Place, $"{name} holds an element, where CGMES has a value or rdf:resource");
            }

            if (xml.NodeType != XmlNodeType.Comment && text.Length <= LongestValue)
            {
                text = (text + xml.Value).TrimStart();
            }
        }

        return text;
    }

    private string? Attribute(string name)
    {
        string? value = null;
        while (value is null && xml.MoveToNextAttribute())
        {
            value = xml.LocalName == name ? xml.Value : null;
        }

        xml.MoveToElement();
        return value;
    }
}
