namespace ModularBus.Twin.Simulation;

/// <summary>One way of recovering. It takes up the troubles that it can mend, and is listed in <see cref="Recovery"/>.</summary>
internal interface IRemedy
{
    void StartDay()
    {
    }

    /// <summary>Tries to get a party on its way again from a call at which the plan has failed it.</summary>
    bool Rescue(Party party, Call call) => false;

    /// <summary>Tries to find a module for a trip that the module of this shift cannot reach in time.</summary>
    bool Cover(Shift shift, Trip trip) => false;
}
