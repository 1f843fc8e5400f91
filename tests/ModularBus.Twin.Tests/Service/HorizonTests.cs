namespace ModularBus.Twin.Tests;

public sealed class HorizonTests
{
    [Fact]
    public async Task A_question_cannot_change_the_horizon()
    {
        await using var served = await Served.StartAsync();

        var reply = await served.PostAsync(
            "/api/slots/2026-03-02/08:15/what-if", """{ "scenarioDemand": true, "set": ["planning.horizon=day"] }""");

        reply.Refused(400, "invalid", "planning.horizon");
    }

    [Fact]
    public async Task The_schema_of_a_riders_journey_keeps_its_released_name()
    {
        await using var served = await Served.StartAsync();

        var schemas = (await served.GetAsync("/openapi/v1.json"))["components"]["schemas"];

        Assert.Equal("#/components/schemas/Ride", (string)schemas["RiderAnswer"]["properties"]["rides"]["items"]["$ref"]);
    }
}
