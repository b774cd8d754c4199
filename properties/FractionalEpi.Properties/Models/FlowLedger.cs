namespace FractionalEpi.Properties.Models;

/// <summary>Adds up the flows between compartments into the right-hand sides of their equations.</summary>
internal sealed class FlowLedger
{
    private readonly Dictionary<string, Formula> netRates = [];

    public void Enter(string state, Formula rate) =>
        netRates[state] = netRates.TryGetValue(state, out Formula? net) ? net + rate : rate;

    public void Leave(string state, Formula rate) =>
        netRates[state] = netRates.TryGetValue(state, out Formula? net) ? net - rate : -rate;

    public void Move(string from, string to, Formula rate)
    {
        Leave(from, rate);
        Enter(to, rate);
    }

    public Formula NetRate(string state) => netRates[state];
}
