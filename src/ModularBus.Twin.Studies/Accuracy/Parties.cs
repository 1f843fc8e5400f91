using ModularBus.Twin.Core;

namespace ModularBus.Twin.Studies;

/// <summary>A party answers an offer as one, so its riders are one trial, not many.</summary>
internal static class Parties
{
    /// <summary>The riders who give each answer to a transfer's offer.</summary>
    public static int PartySize(this PlannedTransfer transfer) => transfer.Booking is null ? 1 : transfer.Offered;
}
