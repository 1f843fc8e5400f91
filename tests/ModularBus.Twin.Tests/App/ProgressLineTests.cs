using ModularBus.Twin.App;

namespace ModularBus.Twin.Tests;

public sealed class ProgressLineTests
{
    [Fact]
    public void A_slow_start_does_not_distort_the_time_left()
    {
        using var log = new StringWriter();
        var clock = new Clock();
        using (var line = new ProgressLine(log, "Working", 100, redraws: false, clock))
        {
            for (var done = 1; done <= 21; done++)
            {
                clock.Seconds = 20 + done;
                line.Report(done);
            }
        }

        Assert.EndsWith(
            "Working: 21 of 100, about 79 s left\nWorking: 21 of 100 in 41 s\n", log.ToString().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void A_note_covers_the_line_that_is_being_redrawn()
    {
        using var terminal = new StringWriter();
        using var line = new ProgressLine(terminal, "Working", 100, redraws: true, new Clock());

        line.Interject("A note");

        Assert.Equal($"\rWorking: 0 of 100\rA note           {Environment.NewLine}", terminal.ToString());
    }

    private sealed class Clock : TimeProvider
    {
        public long Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
