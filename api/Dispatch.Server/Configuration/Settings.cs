using Dispatch.Server.Errors;

namespace Dispatch.Server.Configuration;

/// <summary>The section "Dispatch" of the configuration.</summary>
internal sealed class Settings
{
    public string DataDirectory { get; set; } =
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "dispatch"
        );

    public string? AdminKey { get; set; }

    public double? RetentionDays { get; set; }

    public double ReadingRetentionDays { get; set; } = 90;

    public double DrainSeconds { get; set; } = 5;

    public double TakeoverSeconds { get; set; } = 15;

    public double ParticipantPatienceSeconds { get; set; } = 120;

    public double SetpointSeconds { get; set; } = 10;

    public double RevisionSeconds { get; set; } = 60;

    public double MemoryWaitSeconds { get; set; } = 20;

    public bool WarmUp { get; set; } = true;

    public string? KeyRingCertificate { get; set; }

    public string? KeyRingCertificatePassword { get; set; }

    public Limits Limits { get; } = new();

    public static Settings From(IConfiguration configuration)
    {
        var settings = new Settings();
        Bind(configuration.GetSection("Dispatch"), settings);
        Bind(configuration.GetSection("Dispatch:Limits"), settings.Limits);
        settings.AdminKey = string.IsNullOrWhiteSpace(settings.AdminKey) ? null : settings.AdminKey.Trim();
        return settings.Limits is { MaxConcurrentJobs: 0 } or { MaxRequestsPerSecond: 0 }
            ? throw new CommandException(
                "Dispatch:Limits:MaxConcurrentJobs and MaxRequestsPerSecond must be at least 1."
            )
            : settings;
    }

    private static void Bind(IConfigurationSection section, object target)
    {
        var known = target.GetType().GetProperties();
        WarnOfUnknown(section, [.. known.Select(property => property.Name)]);
        try
        {
            section.Bind(target);
        }
        catch (InvalidOperationException exception)
        {
            throw new CommandException(exception.Message);
        }

        if (known.FirstOrDefault(property => property.GetValue(target) is < 0 or < 0.0 or double.NaN) is { } negative)
        {
            throw new CommandException($"{section.Path}:{negative.Name} must not be negative.");
        }
    }

    // An unknown setting is no error, since servers of different versions may share a configuration.
    private static void WarnOfUnknown(IConfigurationSection section, string[] known)
    {
        var unknown = section
            .GetChildren()
            .Where(child => !known.Contains(child.Key, StringComparer.OrdinalIgnoreCase));
        foreach (var setting in unknown)
        {
            Console.Error.WriteLine(
                $"Warning: there is no setting {setting.Path}, so it has no effect. "
                    + $"{section.Path} has {string.Join(", ", known)}."
            );
        }
    }
}
