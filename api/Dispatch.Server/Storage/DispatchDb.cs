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

    public DbSet<KeyRow> Keys => Set<KeyRow>();

    public DbSet<ParticipantRow> Participants => Set<ParticipantRow>();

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
        modelBuilder.Entity<JobNetworkRow>().ToTable("JobNetworks");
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
