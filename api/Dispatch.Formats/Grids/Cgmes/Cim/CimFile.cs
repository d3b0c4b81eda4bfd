namespace Dispatch.Formats.Grids.Cgmes.Cim;

/// <summary>
/// One RDF/XML file. Its name and its header's profile differ by tool, so only its content tells what it is.
/// </summary>
/// <param name="place">How messages name it.</param>
internal sealed class CimFile(string place)
{
    public string Place => place;

    public string? ModelId { get; set; }

    /// <summary>The ids of the models that its header says it builds on.</summary>
    public List<string> DependsOn { get; } = [];

    /// <summary>True for EQ, SSH and TP, which speak of terminals or their nodes, unlike a boundary set.</summary>
    public bool DescribesGrid { get; set; }
}

/// <summary>Where a file speaks of an object.</summary>
/// <param name="Creates">True for rdf:ID, and false for rdf:about.</param>
internal readonly record struct Mention(CimFile File, int Line, bool Creates);
