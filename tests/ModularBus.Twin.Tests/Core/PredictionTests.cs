using ModularBus.Twin.Core;

namespace ModularBus.Twin.Tests.Core;

public class PredictionTests
{
    [Fact]
    public void Relay_costs_what_its_closed_form_gives()
    {
        var prediction = Prediction.Of(Relay.Scenario, Relay.Plan);

        Assert.Equal(15.3070, prediction.Cost.Total, 4);
        Assert.Equal(0.84, prediction.Cost.Running, 9);
        Assert.Equal(7.3106, prediction.Transfers, 4);
        Assert.Equal(7.3106, prediction.Served, 4);
        Assert.Equal(7.3106, prediction.TransferWaitMinutes, 4);
    }
}
