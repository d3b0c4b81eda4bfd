using Microsoft.AspNetCore.DataProtection.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage.ValueConversion;

namespace Dispatch.Server.Storage;

/// <summary>The tables. Each kind of database has a subclass, since each needs its own migrations.</summary>
internal abstract class DispatchDb(DbContextOptions options) : DbContext(options), IDataProtectionKeyContext
{
    public DbSet<NetworkRow> Networks => Set<NetworkRow>();

    public DbSet<LinkRow> Links => Set<LinkRow>();

    public DbSet<ScenarioSetRow> ScenarioSets => Set<ScenarioSetRow>();

    public DbSet<SeriesRow> Series => Set<SeriesRow>();

    public DbSet<JobRow> Jobs => Set<JobRow>();

    public DbSet<DocumentRow> Documents => Set<DocumentRow>();

    public DbSet<RevisionRow> Revisions => Set<RevisionRow>();

    public DbSet<RoutineRow> Routines => Set<RoutineRow>();

    public DbSet<RunRow> Runs => Set<RunRow>();

    public DbSet<DayRow> Days => Set<DayRow>();

    public DbSet<DayDispatchRow> DayDispatches => Set<DayDispatchRow>();

    public DbSet<ReadingRow> Readings => Set<ReadingRow>();

    public DbSet<BacklogRow> Backlog => Set<BacklogRow>();

    public DbSet<EventRow> Events => Set<EventRow>();

    public DbSet<ConditionRow> Conditions => Set<ConditionRow>();

    public DbSet<WebhookRow> Webhooks => Set<WebhookRow>();

    public DbSet<DeliveryRow> Deliveries => Set<DeliveryRow>();

    public DbSet<KeyRow> Keys => Set<KeyRow>();

    public DbSet<ParticipantRow> Participants => Set<ParticipantRow>();

    public DbSet<ParticipationRow> Participations => Set<ParticipationRow>();

    public DbSet<HelpRow> Help => Set<HelpRow>();

    public DbSet<AuditRow> Audit => Set<AuditRow>();

    public DbSet<DataProtectionKey> DataProtectionKeys => Set<DataProtectionKey>();

    protected override void ConfigureConventions(ModelConfigurationBuilder configurationBuilder) =>
        configurationBuilder.Properties<DateTimeOffset>().HaveConversion<UtcTicks>();

    protected override void OnModelCreating(ModelBuilder modelBuilder)
    {
        modelBuilder
            .Entity<NetworkRow>()
            .HasMany(network => network.Links)
            .WithOne()
            .HasForeignKey(link => link.NetworkId);
        modelBuilder.Entity<ScenarioSetRow>().HasOne<NetworkRow>().WithMany().HasForeignKey(set => set.NetworkId);
        modelBuilder.Entity<SeriesRow>().HasOne<NetworkRow>().WithMany().HasForeignKey(series => series.NetworkId);
        modelBuilder.Entity<AuditRow>().HasKey(entry => entry.Number);
        var jobs = modelBuilder.Entity<JobRow>();
        jobs.HasKey(job => job.Number);
        jobs.HasMany(job => job.Networks).WithOne().HasForeignKey(network => network.JobNumber);
        jobs.HasMany(job => job.Documents).WithOne().HasForeignKey(document => document.JobNumber);
        jobs.HasMany<RevisionRow>().WithOne().HasForeignKey(revision => revision.JobNumber);
        jobs.HasMany<HelpRow>().WithOne().HasForeignKey(help => help.JobNumber);
        modelBuilder.Entity<JobNetworkRow>().ToTable("JobNetworks");
        AddDailyOperation(modelBuilder);
    }

    // All of it goes with its network, but for events.
    private static void AddDailyOperation(ModelBuilder model)
    {
        void OfNetwork<TRow>()
            where TRow : class => model.Entity<TRow>().HasOne<NetworkRow>().WithMany().HasForeignKey("NetworkId");
        OfNetwork<RoutineRow>();
        OfNetwork<RunRow>();
        OfNetwork<DayRow>();
        OfNetwork<ReadingRow>();
        OfNetwork<BacklogRow>();
        OfNetwork<ConditionRow>();
        OfNetwork<ParticipationRow>();
        model
            .Entity<DayRow>()
            .HasMany(day => day.Dispatches)
            .WithOne()
            .HasForeignKey(one => new { one.NetworkId, one.Date });
        model
            .Entity<DayDispatchRow>()
            .HasOne<JobRow>()
            .WithMany()
            .HasForeignKey(one => one.JobNumber)
            .OnDelete(DeleteBehavior.NoAction);
        var deliveries = model.Entity<DeliveryRow>();
        deliveries.HasOne<WebhookRow>().WithMany().HasForeignKey(delivery => delivery.WebhookId);
        deliveries.HasOne<EventRow>().WithMany().HasForeignKey(delivery => delivery.EventNumber);
    }

    /// <summary>Stores a time as a number, since SQLite cannot compare times with offsets.</summary>
    private sealed class UtcTicks()
        : ValueConverter<DateTimeOffset, long>(
            time => time.UtcTicks,
            ticks => new DateTimeOffset(ticks, TimeSpan.Zero)
        );
}

/// <summary>The tables in SQLite.</summary>
internal sealed class SqliteDb(DbContextOptions<SqliteDb> options) : DispatchDb(options)
{
    /// <summary>For the tool that writes migrations.</summary>
    public SqliteDb()
        : this(new DbContextOptionsBuilder<SqliteDb>().UseSqlite().Options) { }
}

/// <summary>The tables in PostgreSQL.</summary>
internal sealed class PostgresDb(DbContextOptions<PostgresDb> options) : DispatchDb(options)
{
    /// <summary>For the tool that writes migrations.</summary>
    public PostgresDb()
        : this(new DbContextOptionsBuilder<PostgresDb>().UseNpgsql().Options) { }
}
