using Dispatch.Formats.Grids.Cgmes.Cim;

namespace Dispatch.Formats.Grids.Cgmes;

/// <summary>Gathers the objects of which the same is to be said, so that each remark is one warning.</summary>
internal sealed class Remarks
{
    private readonly OrderedDictionary<string, List<CimObject>> subjects = [];

    public IEnumerable<string> Warnings =>
        subjects.Select(remark =>
            remark.Value.Distinct().Select(item => item.Label).ToList() is { Count: > 0 } labels
                ? $"{remark.Key} ({labels.Count}): {FileFaults.List(labels)}."
                : $"{remark.Key}."
        );

    public void Add(string remark, params IEnumerable<CimObject> items)
    {
        foreach (var item in items)
        {
            AddAlone(remark);
            subjects[remark].Add(item);
        }
    }

    /// <summary>A remark on the whole model.</summary>
    public void AddAlone(string remark)
    {
        if (!subjects.ContainsKey(remark))
        {
            subjects[remark] = [];
        }
    }
}
