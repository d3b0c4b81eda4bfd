namespace Dispatch.PowerShell;

/// <summary>A cmdlet that writes a day to a file.</summary>
public abstract class DayExportCmdlet : ConnectedCmdlet
{
    private bool hasWritten;

    /// <summary>A second day from the pipeline would replace the first.</summary>
    private protected void WriteOnce(string path, string text)
    {
        if (hasWritten)
        {
            throw new ArgumentException($"{path} holds the first day. Give each day a file of its own.");
        }

        File.WriteAllText(FullPath(path), text);
        hasWritten = true;
    }
}
