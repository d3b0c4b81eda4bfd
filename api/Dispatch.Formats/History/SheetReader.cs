using Dispatch.Contracts;
using Dispatch.Formats.History.Files;
using Dispatch.Formats.History.Layouts;
using Dispatch.Formats.History.Paces;
using Dispatch.Formats.History.Values;
using Dispatch.Series;

namespace Dispatch.Formats.History;

/// <summary>
/// Reads one text table or workbook in stages that run one way: its cells (<see cref="Sheet"/>), its series and their
/// stamps (<see cref="SheetLayouts"/>), their instants (<see cref="Timeline"/>), the time that each reading stands for
/// (<see cref="Pace"/>), and the values (<see cref="GroupSeries"/>).
/// </summary>
internal sealed class SheetReader(
    HistoryOptions options,
    IntervalBudget budget,
    Evidence evidence,
    List<string> warnings
)
{
    private readonly Conventions conventions = new(options);
    private readonly UnitChoice units = new(options, warnings);

    public (List<TimeSeries> Series, FileReading Reading) Read(ArraySegment<byte> file)
    {
        var sheet = Workbook.Holds(file)
            ? Workbook.Read(file, options, warnings)
            : DelimitedText.Read(file, options, warnings);
        var blocks = new SheetLayouts(options, evidence, warnings).Read(sheet);
        var mark = blocks[0].DecimalMark
            ?? DecimalMarks.Choose(blocks, sheet.Separator, options.DecimalMark, evidence, warnings);
        var count = blocks.Sum(block => block.Series.Count());
        var series = SeriesOf(blocks[0], mark, count);
        foreach (var block in blocks.Skip(1))
        {
            // As with a table that cannot be laid out, such as one of monthly sums.
            try
            {
                series.AddRange(SeriesOf(block, mark, count));
            }
            catch (DispatchException exception) when (options.Column is null)
            {
                warnings.Add(
                    $"The table with {FileFaults.Quote(block.Series.First().Name)} was left out. {exception.Message}"
                );
            }
        }

        var hasOffsets =
            blocks[0].Layout != "nem12"
            && blocks[0]
                .Groups.TrueForAll(group =>
                    Enumerable.Range(0, group.Count).All(index => group.MomentAt(index).Offset is not null)
                );
        return (
            series,
            new()
            {
                Format = sheet.Format,
                Encoding = sheet.Encoding,
                Separator = sheet.Separator,
                DecimalMark = $"{mark}",
                Layout = blocks[0].Layout,
                Time = blocks[0].Time,
                TimeZone = hasOffsets ? null : blocks[0].Zone,
                Stamps = conventions.ChooseStamps(blocks[0].Stated),
                DateOrder = blocks[0].DateOrder,
            }
        );
    }

    private List<TimeSeries> SeriesOf(Block block, char mark, int seriesCount)
    {
        var (zone, marksEnd) = (LocalDay.FindZone(block.Zone)!, conventions.ChooseStamps(block.Stated) == "end");
        var groups = block.Groups;
        if (groups[0].MomentAt(0).Period is not null)
        {
            var minutes = Periods.MinutesOf(groups, options.StepMinutes);
            groups = groups.ConvertAll(group => Periods.AsTimes(group, zone, minutes));
        }

        // A reading or two show their step only together with the other groups.
        Lazy<long?> sharedStep = new(() =>
            Pace.UsualDistance(groups.SelectMany(group => Seconds.Distances(new Timeline(group, zone, marksEnd).Times)))
        );
        var (series, hasIntervals, opening) = (new List<TimeSeries>(), false, warnings.Count);
        foreach (var group in groups)
        {
            var timeline = new Timeline(group, zone, marksEnd);
            if (timeline.Times.Length == 0)
            {
                warnings.Add(
                    $"Values at times that do not exist in {zone.Id}, as on line {group.LineAt(0)}, were dropped."
                );
                continue;
            }

            var reader = new GroupSeries(timeline, () => sharedStep.Value, options, budget, evidence, warnings);
            series.AddRange(
                group.Series.Select(cells =>
                    reader.Of(cells, units.Of(cells.Name, cells.Unit, block.TitleUnit, seriesCount), mark).Trimmed()
                )
            );
            hasIntervals |= reader.HasIntervals;
        }

        warnings.InsertRange(opening, hasIntervals ? conventions.StampWarnings(block.Stated) : []);
        return series;
    }
}
