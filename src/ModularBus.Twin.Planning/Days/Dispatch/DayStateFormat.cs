using ModularBus.Twin.Core;

namespace ModularBus.Twin.Planning;

/// <summary>
/// A day's state as bytes. The service stores them with every answer, so they are written without reflection. A field is added
/// under a new version, and the reader keeps every older one.
/// </summary>
internal static class DayStateFormat
{
    private const int Version = 1;

    public static byte[] Write(DayState state)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Put(Version);
        writer.Write(state.Seed);
        writer.Put(state.NowSeconds, state.ClosedLinks.Length, state.Reservations.Count, state.Modules.Count);
        writer.Put(state.ClosedLinks);
        state.Reservations.ForEach(reservation => writer.PutIf(reservation, Write));
        foreach (var module in state.Modules)
        {
            writer.Put(module.Number, module.OutUntilSeconds, module.IdleSeconds);
            writer.PutSome(module.Station, module.SoFar.StartSeconds);
            writer.Put(module.SoFar.RestedSeconds);
            writer.Write(module.SoFar.Km);
            Write(writer, module.Sent);
            Write(writer, module.Ahead);
        }

        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged, or of a later version.</exception>
    public static DayState Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            return reader.Get() is var version and not Version
                ? throw new InvalidDataException($"The saved day has format {version}, and this release reads format {Version}.")
                : ReadState(reader);
        }
        catch (Exception damage) when (damage is EndOfStreamException or FormatException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("The saved day is damaged.", damage);
        }
    }

    private static DayState ReadState(BinaryReader reader)
    {
        var state = new DayState(reader.ReadInt64()) { NowSeconds = reader.Get() };
        var (closed, reservations, modules) = (reader.Get(), reader.Get(), reader.Get());
        state.ClosedLinks = [.. Many(closed, reader.Get)];
        state.Reservations.AddRange(Many(reservations, () => reader.ReadBoolean() ? ReadReservation(reader) : null));
        state.Modules.AddRange(Many(modules, () =>
        {
            var module = new ModuleLog(reader.Get())
            {
                OutUntilSeconds = reader.Get(),
                IdleSeconds = reader.Get(),
                Station = reader.GetSome(),
                SoFar = new DutySoFar(reader.GetSome(), reader.Get(), reader.ReadSingle()),
            };
            module.Sent.AddRange(Many(reader.Get(), () => ReadOrder(reader)));
            module.Ahead.AddRange(Many(reader.Get(), () => ReadOrder(reader)));
            return module;
        }));
        return state;
    }

    private static void Write(BinaryWriter writer, Reservation reservation)
    {
        var (booking, promise, standing) = reservation;
        writer.Write(booking.Id);
        writer.Put(booking.Origin, booking.Destination, booking.Riders, booking.SlotSeconds);
        writer.PutSome(booking.TimeSeconds, booking.EarliestSeconds, booking.LatestSeconds);
        writer.PutSome(booking.ArriveAfterSeconds, booking.ArriveBySeconds, booking.BookedSeconds);
        writer.Put(booking.BoardingSeconds, booking.AlightingSeconds, booking.Wheelchairs);
        writer.Write(booking.MaxRideMinutes is not null);
        if (booking.MaxRideMinutes is { } minutes)
        {
            writer.Write(minutes);
        }

        writer.PutSome(promise.AskedSeconds);
        writer.Put(promise.BoardFrom, promise.BoardBy, promise.ArriveFrom, promise.ArriveBy);
        writer.PutSome(promise.MaxRideSeconds, promise.DirectSeconds);
        writer.Put((int)standing);
        writer.PutSome((int?)reservation.Reason, reservation.Stranded?.Station, reservation.Stranded?.Seconds);
        writer.PutSome(reservation.BoardSeconds);
        writer.PutIf(reservation.Change, static (writer, change) =>
        {
            writer.Put(change.Station);
            writer.Write(change.Incentive);
            writer.Write(change.HasFallback);
            writer.Put(change.StartSeconds, change.AlightSeconds, change.OnwardSeconds, change.ExtraMinutes);
        });
    }

    private static Reservation ReadReservation(BinaryReader reader)
    {
        var booking = new Booking(reader.ReadString(), reader.Get(), reader.Get(), reader.Get(), reader.Get())
        {
            TimeSeconds = reader.GetSome(),
            EarliestSeconds = reader.GetSome(),
            LatestSeconds = reader.GetSome(),
            ArriveAfterSeconds = reader.GetSome(),
            ArriveBySeconds = reader.GetSome(),
            BookedSeconds = reader.GetSome(),
            BoardingSeconds = reader.Get(),
            AlightingSeconds = reader.Get(),
            Wheelchairs = reader.Get(),
            MaxRideMinutes = reader.ReadBoolean() ? reader.ReadDouble() : null,
        };
        var promise = new Promise(
            reader.GetSome(), reader.Get(), reader.Get(), reader.Get(), reader.Get(), reader.GetSome(), reader.GetSome());
        return new Reservation(booking, promise, (Standing)reader.Get())
        {
            Reason = (UnplannedReason?)reader.GetSome(),
            Stranded = (reader.GetSome(), reader.GetSome()) is (int station, int seconds) ? (station, seconds) : null,
            BoardSeconds = reader.GetSome(),
            Change = reader.ReadBoolean()
                ? new Change(reader.Get(), reader.ReadDouble(), reader.ReadBoolean(), reader.Get(), reader.Get(), reader.Get())
                {
                    ExtraMinutes = reader.Get(),
                }
                : null,
        };
    }

    // Times are written as differences, which are short.
    private static void Write(BinaryWriter writer, List<Order> orders)
    {
        writer.Put(orders.Count);
        foreach (var order in orders)
        {
            var (kind, from, station, leave, arrive, start, end) = order;
            writer.Put(leave, arrive - leave, start - arrive, end - start, (int)kind, from, station);
            writer.Put(start - order.NotBeforeSeconds, order.Booking, order.Leg);
            writer.Put(order.Convoy, order.ConvoyModules, order.WaitUntilSeconds);
        }
    }

    private static Order ReadOrder(BinaryReader reader)
    {
        var leave = reader.Get();
        var arrive = leave + reader.Get();
        var start = arrive + reader.Get();
        var end = start + reader.Get();
        return new Order((OrderKind)reader.Get(), reader.Get(), reader.Get(), leave, arrive, start, end)
        {
            NotBeforeSeconds = start - reader.Get(),
            Booking = reader.Get(),
            Leg = reader.Get(),
            Convoy = reader.Get(),
            ConvoyModules = reader.Get(),
            WaitUntilSeconds = reader.Get(),
        };
    }

    // A damaged count runs into the end of the bytes before it can ask for much memory.
    private static IEnumerable<T> Many<T>(int count, Func<T> read)
    {
        for (var index = 0; index < count; index++)
        {
            yield return read();
        }
    }

    private static void Put(this BinaryWriter writer, params ReadOnlySpan<int> values)
    {
        foreach (var value in values)
        {
            writer.Write7BitEncodedInt(value);
        }
    }

    /// <summary>Writes numbers that are null or at least 0.</summary>
    private static void PutSome(this BinaryWriter writer, params ReadOnlySpan<int?> values)
    {
        foreach (var value in values)
        {
            writer.Write7BitEncodedInt((value + 1) ?? 0);
        }
    }

    private static void PutIf<T>(this BinaryWriter writer, T? value, Action<BinaryWriter, T> write)
        where T : class
    {
        writer.Write(value is not null);
        if (value is not null)
        {
            write(writer, value);
        }
    }

    private static int Get(this BinaryReader reader) => reader.Read7BitEncodedInt();

    private static int? GetSome(this BinaryReader reader) => reader.Get() is var value and not 0 ? value - 1 : null;
}
