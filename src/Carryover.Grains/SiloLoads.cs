namespace Carryover.Grains;

/// <summary>How many of a job's units each silo has, against how many it can take.</summary>
internal sealed class SiloLoads(int unitsPerThread)
{
    private const int RestMs = 1000;

    private readonly Dictionary<SiloAddress, Load> _loads = [];

    /// <summary>Books a place on the silo with the most room, if any has some.</summary>
    public SiloAddress? Take(IReadOnlyList<SiloAddress> active)
    {
        SiloAddress? best = null;
        double lightest = unitsPerThread;
        foreach (var silo in active)
        {
            var load = _loads.GetValueOrDefault(silo) ?? (_loads[silo] = new Load());
            double weight = (double)load.Units / load.Threads;
            if (weight < lightest && Environment.TickCount64 >= load.RestsUntil)
            {
                (best, lightest) = (silo, weight);
            }
        }

        if (best is not null)
        {
            _loads[best].Units++;
        }

        return best;
    }

    /// <summary>A silo that did not answer, or offers no threads, gets a rest.</summary>
    public void GiveBack(SiloAddress silo, int threads)
    {
        var load = _loads[silo];
        (load.Units, load.Threads) = (load.Units - 1, Math.Max(1, threads));
        load.RestsUntil = threads == 0 ? Environment.TickCount64 + RestMs : load.RestsUntil;
    }

    private sealed class Load
    {
        public int Units { get; set; }

        public int Threads { get; set; } = 1;

        public long RestsUntil { get; set; }
    }
}
