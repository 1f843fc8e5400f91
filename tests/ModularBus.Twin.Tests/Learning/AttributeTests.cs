using ModularBus.Twin.Core;
using ModularBus.Twin.Studies;

namespace ModularBus.Twin.Tests;

public sealed class AttributeTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Three_kinds_of_offer_give_the_differences_of_their_log_odds()
    {
        var found = Calibrate("incentive,extra minutes,offered,accepted\n0,0,100,50\n2,0,100,80\n0,5,100,20\n", "extra_minutes")
            .Succeeded().Json;

        var minutes = found["attributes"]["extraMinutes"];
        Assert.Equal(0, (double)found["constant"]["estimate"], 1e-8);
        Assert.Equal(Math.Log(4) / 2, (double)found["perIncentive"]["estimate"], 1e-8);
        Assert.Equal(-Math.Log(4) / 5, (double)minutes["estimate"], 1e-8);
        Assert.Equal(Math.Sqrt((2 / 50.0) + (1 / 20.0) + (1 / 80.0)) / 5, (double)minutes["standardError"], 1e-8);
        Assert.Equal(0.4, (double)minutes["value"]["estimate"], 1e-7);
        Assert.Equal(-Math.Log(4) / 5, (double)found["settings"]["transfers.perExtraMinute"], 1e-4);
    }

    [Theory]
    [InlineData("incentive", 1)]
    [InlineData("price", -1)]
    public void The_interval_of_a_value_holds_the_truth_95_times_in_100(string money, int sign)
    {
        var held = Enumerable.Range(0, 400).Count(seed =>
        {
            var rows =
                from offer in Enumerable.Range(0, 12)
                let paid = offer % 4
                let minutes = (offer / 4 * 3) + paid
                let share = 1 / (1 + Math.Exp(0.5 - (0.8 * paid) + (0.2 * minutes)))
                let accepted = Enumerable.Range(0, 40)
                    .Count(rider => RandomKey.For(seed, "").With(offer).With(rider).Uniform() < share)
                select new AttributeAnswer([sign * paid, minutes], 40, accepted, null);
            return new AttributeCalibration(new([money, "wait"], [.. rows])).Effects[2].Value is { Low: < 0.25, High: > 0.25 };
        });

        Assert.InRange(held, 368, 392);
    }

    [Fact]
    public void An_attribute_that_the_twin_has_no_key_for_is_held_at_its_mean()
    {
        var found = Calibrate("incentive,rain,offered,accepted\n0,no,100,50\n2,no,100,80\n0,yes,200,40\n", "rain")
            .Succeeded().Json;

        Assert.Equal(-Math.Log(4) / 2, (double)found["settings"]["transfers.constant"], 1e-4);
    }

    [Theory]
    [InlineData("a,accepted\n1,1\n2,0\n", "b", "No column is headed b")]
    [InlineData("a,accepted\n1,1\n,0\n", "a", "line 3")]
    [InlineData("a,accepted\n1,1\n1,0\n", "a", "the same in every offer")]
    [InlineData("a,accepted\n1,1\n2,1\n", "a", "Every offer was accepted")]
    [InlineData("a,b,accepted\n1,3,1\n2,5,0\n3,7,1\n", "a,b", "\"b\" follows from a")]
    [InlineData("a,accepted\n1,1\n2,1\n3,0\n4,0\n", "a", "separated")]
    [InlineData("a,b,offered,accepted\n1,0,50,20\n2,0,50,30\n1,1,9,0\n", "a,b", "\"b\" above all")]
    [InlineData("a,accepted\n1,1\n2,0\n", "accepted", "a meaning of its own")]
    public void Answers_with_no_estimate_are_refused(string table, string attributes, string why) =>
        Calibrate(table, attributes).Refused(why);

    [SkippableFact]
    public void The_Dutch_survey_gives_its_known_coefficients()
    {
        var offers = Folders.InShared("data", "choice", "dutch-train", "offers.csv");

        var found = Bustwin.Run("calibrate", offers, "--attributes", "price,time,change,comfort", "--json").Succeeded().Json;

        var terms = found["attributes"].AsObject().Select(each => each.Value).Prepend(found["constant"]).ToList();
        double[] estimates = [0.0324981, -0.00148495, -0.028734, -0.325813, -0.947047];
        double[] errors = [0.0410802, 7.47896e-05, 0.00267475, 0.0595042, 0.0649867];
        Assert.All(estimates.Index(), known => Assert.Equal(1, (double)terms[known.Index]["estimate"] / known.Item, 1e-5));
        Assert.All(errors.Index(), known =>
            Assert.Equal(1, (double)terms[known.Index]["independentStandardError"] / known.Item, 1e-5));
        Assert.Equal((-1723.837, 235), (Math.Round((double)found["logLikelihood"], 3), (int)found["clusters"]));
    }

    [Fact]
    public void Answers_that_each_rider_repeats_four_times_tell_no_more_than_once()
    {
        AttributeCalibration Repeated(int times) => new(new(
            ["a"], [.. Enumerable.Range(0, 200).Select(rider =>
                new AttributeAnswer([rider % 2], times, rider % 5 > 1 ? times : 0, rider))]));

        Assert.Equal(Repeated(1).Effects[1].Utility.StandardError, Repeated(4).Effects[1].Utility.StandardError, 0.001);
        Assert.Equal(Repeated(1).Effects[1].IndependentError / 2, Repeated(4).Effects[1].IndependentError, 1e-8);
    }

    private Bustwin.Ended Calibrate(string table, string attributes) =>
        Bustwin.Run("calibrate", folder.Write("offers.csv", table), "--attributes", attributes, "--json", "--out", folder["out"]);
}
