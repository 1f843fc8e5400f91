using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;

namespace ModularBus.Twin.Service;

/// <summary>
/// The SQLite file in a data folder, held by one process. One thread does all writing. It commits whatever has queued up
/// in one transaction, so that many callers share each wait for the disk, and tells none of them before the disk has it.
/// </summary>
internal sealed class Database : IDisposable
{
    public const string FileName = "bustwin.db";

    private const int MostInOneCommit = 512;

    private readonly BlockingCollection<IChange> queue = [];
    private readonly ConcurrentBag<Session> idleReaders = [];
    private readonly FileStream folderLock;
    private readonly Session writer;
    private readonly Thread writing;
    private readonly string file;
    private volatile string? writeFault;
    private volatile string? damageFound;

    private Database(string file, FileStream folderLock, Session writer)
    {
        (this.file, this.folderLock, this.writer) = (file, folderLock, writer);
        writing = new Thread(WriteUntilClosed) { Name = "Store writer", IsBackground = true };
        writing.Start();
    }

    private interface IChange
    {
        void Apply(Session session);

        void Finish(Exception? commitFailure);
    }

    /// <summary>Why the latest commit failed; null once one succeeds.</summary>
    public string? WriteFault => writeFault;

    /// <summary>The first damage that a read or a write has met. It stands even while other work succeeds.</summary>
    public string? DamageFound => damageFound;

    /// <param name="repairing">Where given, damage is repaired first, and this is told what was done.</param>
    /// <exception cref="InputException">
    /// The folder is in use, or its database is damaged, foreign or from a newer release.
    /// </exception>
    public static Database Open(string folder, IReadOnlyList<string> migrations, Action<string>? repairing = null)
    {
        var file = Path.Combine(folder, FileName);
        var folderLock = FolderLock.Take(folder);
        Session? writer = null;
        try
        {
            Damage.RefuseEmptied(file);
            if (repairing is not null)
            {
                Repair.Run(file, migrations).ForEach(repairing);
            }

            writer = new Session(file);
            Schema.VersionOf(writer, file, migrations);
            if (Damage.Mendable(writer, file) is { } damage)
            {
                throw new InputException($"The database is damaged: {damage}.", Damage.ByRepair, file);
            }

            Schema.Upgrade(writer, file, migrations);
            Damage.RefuseUnreadablePlans(writer, file);
            return new Database(file, folderLock, writer);
        }
        catch (Exception failure)
        {
            writer?.Dispose();
            folderLock.Dispose();
            if (failure is SqliteException)
            {
                throw Unusable(failure, file);
            }

            throw;
        }
    }

    public static InputException Unusable(Exception failure, string file) => Damage.Is(failure)
        ? new($"The database is damaged beyond repair. {failure.Message}", Damage.ByBackup, file)
        : new($"The database cannot be used. {failure.Message}", "Check its permissions and the free space.", file);

    /// <summary>Reads one consistent state. It never waits for a writer.</summary>
    public T Read<T>(Func<Session, T> read) => WithReader(session => session.InTransaction(read));

    /// <summary>
    /// Ends once the change is on disk. A change that throws is undone, and leaves the others in its commit alone.
    /// </summary>
    public Task<T> WriteAsync<T>(Func<Session, T> write)
    {
        var change = new Change<T>(write);
        queue.Add(change);
        return change.Done.Task;
    }

    public Task WriteAsync(Action<Session> write) => WriteAsync(session =>
    {
        write(session);
        return true;
    });

    /// <summary>A consistent copy, made while the service runs. Its file is removed when the stream is closed.</summary>
    public FileStream Snapshot()
    {
        var copy = $"{file}.snapshot";
        File.Delete(copy);
        WithReader(session => session.Run("VACUUM INTO $1", copy));
        return new FileStream(copy, FileMode.Open, FileAccess.Read, FileShare.Delete, 1 << 16, FileOptions.DeleteOnClose);
    }

    /// <summary>Empties the write-ahead log, which holds older forms of each page, unless a reader or the writer is using it.</summary>
    public void EmptyLog() => WithReader(session => session.Run("PRAGMA wal_checkpoint(TRUNCATE)"));

    public void Dispose()
    {
        queue.CompleteAdding();
        writing.Join();
        while (idleReaders.TryTake(out var reader))
        {
            reader.Dispose();
        }

        writer.Dispose();
        folderLock.Dispose();
    }

    private T WithReader<T>(Func<Session, T> read)
    {
        var session = idleReaders.TryTake(out var idle) ? idle : new Session(file);
        try
        {
            return read(session);
        }
        catch (SqliteException failure)
        {
            NoteDamage(failure);
            throw;
        }
        finally
        {
            idleReaders.Add(session);
        }
    }

    private void WriteUntilClosed()
    {
        foreach (var first in queue.GetConsumingEnumerable())
        {
            List<IChange> batch = [first];
            while (batch.Count < MostInOneCommit && queue.TryTake(out var next))
            {
                batch.Add(next);
            }

            var failure = Commit(batch);
            writeFault = failure?.Message;
            batch.ForEach(change => change.Finish(failure));
        }
    }

    private SqliteException? Commit(List<IChange> batch)
    {
        try
        {
            return writer.InTransaction<SqliteException?>(session =>
            {
                batch.ForEach(change => change.Apply(session));
                return null;
            });
        }
        catch (SqliteException failure)
        {
            NoteDamage(failure);
            return failure;
        }
    }

    private void NoteDamage(SqliteException failure)
    {
        if (Damage.Is(failure))
        {
            damageFound ??= failure.Message;
        }
    }

    private sealed class Change<T>(Func<Session, T> write) : IChange
    {
        private T? result;
        private Exception? failure;

        public TaskCompletionSource<T> Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public void Apply(Session session)
        {
            session.Run("SAVEPOINT change");
            try
            {
                result = write(session);
            }
            catch (Exception own) when (own is not SqliteException)
            {
                failure = own;
                session.Run("ROLLBACK TO change");
            }

            session.Run("RELEASE change");
        }

        public void Finish(Exception? commitFailure)
        {
            if ((commitFailure ?? failure) is { } thrown)
            {
                Done.SetException(thrown);
            }
            else
            {
                Done.SetResult(result!);
            }
        }
    }
}
