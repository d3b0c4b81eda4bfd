using System.Xml;

namespace Dispatch.Formats;

/// <summary>Bounds the names of tags and attributes, which an XML reader keeps.</summary>
internal sealed class BoundedNames(string place, int limit) : NameTable
{
    private const int LongestName = 1000;
    private int count;

    public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

    public override string Add(char[] key, int start, int len) =>
        Get(key, start, len) ?? Counted(base.Add(key, start, len));

    private string Counted(string name) =>
        name.Length > LongestName
            ? throw FileFaults.Exceeded(place, "has a longer XML name", LongestName, " characters")
        : ++count > limit ? throw FileFaults.Exceeded(place, "has more different XML names", limit)
        : name;
}
