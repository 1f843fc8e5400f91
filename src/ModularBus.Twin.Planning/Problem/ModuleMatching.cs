namespace ModularBus.Twin.Planning;

/// <summary>
/// Matches modules to buses by augmenting paths. The search asks for this at many of its moves, where a call into a native
/// flow solver would take longer than the move.
/// </summary>
internal sealed class ModuleMatching(ModuleSupply.Pool[] pools, ModuleNeed[] needs)
{
    private readonly int[] given = new int[pools.Length * needs.Length];
    private readonly int[] used = new int[pools.Length];
    private readonly bool[] visited = new bool[pools.Length];

    public bool IsComplete()
    {
        for (var bus = 0; bus < needs.Length; bus++)
        {
            for (var module = 0; module < needs[bus].Modules; module++)
            {
                Array.Clear(visited);
                if (!FindModuleFor(bus))
                {
                    return false;
                }
            }
        }

        return true;
    }

    private bool FindModuleFor(int bus)
    {
        for (var pool = 0; pool < pools.Length; pool++)
        {
            if (used[pool] < pools[pool].Modules.Length && pools[pool].Meets(needs[bus]))
            {
                used[pool]++;
                given[(pool * needs.Length) + bus]++;
                return true;
            }
        }

        for (var pool = 0; pool < pools.Length; pool++)
        {
            if (visited[pool] || !pools[pool].Meets(needs[bus]))
            {
                continue;
            }

            visited[pool] = true;
            for (var other = 0; other < needs.Length; other++)
            {
                if (given[(pool * needs.Length) + other] > 0 && FindModuleFor(other))
                {
                    given[(pool * needs.Length) + other]--;
                    given[(pool * needs.Length) + bus]++;
                    return true;
                }
            }
        }

        return false;
    }
}
