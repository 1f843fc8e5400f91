namespace ModularBus.Twin.Formats;

/// <summary>Stops a parser that has taken more bytes for one row than a row may have, before it runs out of memory.</summary>
internal sealed class MeteredStream(Stream inner, Func<Exception> tooLong) : Stream
{
    private long taken;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>Says that a row has ended.</summary>
    public void Restart() => taken = 0;

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = taken <= Limits.RowBytes ? inner.Read(buffer, offset, count) : throw tooLong();
        taken += read;
        return read;
    }

    public override void Flush() => inner.Flush();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
