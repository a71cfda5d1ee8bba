using System.Runtime.CompilerServices;

namespace Carryover.Planning.Solving;

/// <summary>Flow between its bounds may go from one node to another.</summary>
internal readonly record struct Arc(int From, int To, long Low, long High);

/// <summary>
/// The least-cost circulation in a network, by the simplex method on a strongly feasible tree (Cunningham, 1976).
/// Unlike OR-Tools' flow solver it goes on from its last answer when costs change, which a search for a price needs.
/// </summary>
internal sealed class NetworkSimplex
{
    public const long Unlimited = long.MaxValue / 4;

    private const int None = -1;
    private const int FewestArcsPricedAtOnce = 16;

    // Arcs beyond the given ones join each node to the root, at a cost that outweighs any path.
    private readonly int _givenArcs;
    private readonly int _root;
    private readonly long[] _low;
    private readonly long[] _room;
    private readonly long[] _flow;
    private readonly Priced[] _arcs;
    private readonly Node[] _nodes;
    private readonly long[] _potential;
    private int _nextToPrice;

    public NetworkSimplex(int nodes, ReadOnlySpan<Arc> arcs)
    {
        _givenArcs = arcs.Length;
        _root = nodes;
        _low = new long[arcs.Length];
        _room = new long[arcs.Length + nodes];
        _flow = new long[arcs.Length + nodes];
        _arcs = new Priced[arcs.Length + nodes];
        _nodes = new Node[nodes + 1];
        _potential = new long[nodes + 1];
        var excess = new long[nodes];
        for (int index = 0; index < arcs.Length; index++)
        {
            var (from, to, low, high) = arcs[index];
            _low[index] = low;
            _room[index] = high - low;
            _arcs[index] = new(from, to, Cost: 0, Way: high > low ? +1 : 0);
            excess[from] -= low;
            excess[to] += low;
        }

        _nodes[_root] = new(None, None, 0, None, None, None);
        for (int node = 0; node < nodes; node++)
        {
            int arc = _givenArcs + node;
            long cost = MostCost(nodes) * nodes;
            _arcs[arc] = excess[node] >= 0 ? new(node, _root, cost, Way: 0) : new(_root, node, cost, Way: 0);
            _room[arc] = Unlimited;
            _flow[arc] = Math.Abs(excess[node]);
            _nodes[node].FirstChild = None;
            Hang(node, _root, arc);
        }
    }

    /// <summary>The largest cost, up or down, that an arc may have among so many nodes.</summary>
    public static long MostCost(int nodes) => long.MaxValue / 8 / (nodes + 1);

    public long FlowIn(int arc) => _low[arc] + _flow[arc];

    public void SetCost(int arc, long cost) => _arcs[arc].Cost = cost;

    /// <summary>False if no circulation keeps to the bounds, or none is cheapest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TrySolve(CancellationToken cancellation)
    {
        for (int child = _nodes[_root].FirstChild; child != None; child = _nodes[child].Next)
        {
            Reprice(child);
        }

        for (int entering = MostGainful(); entering != None; entering = MostGainful())
        {
            cancellation.ThrowIfCancellationRequested();
            if (!TryPivot(entering))
            {
                return false;
            }
        }

        return !_flow.AsSpan(_givenArcs).ContainsAnyExcept(0);
    }

    /// <summary>The best of the next block of arcs that has any whose flow it pays to change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int MostGainful()
    {
        var arcs = _arcs;
        long[] potential = _potential;
        int block = Math.Max(FewestArcsPricedAtOnce, (int)Math.Sqrt(_givenArcs));
        int best = None;
        long least = 0;
        int priced = 0;
        while (priced < _givenArcs && best == None)
        {
            int from = _nextToPrice;
            int to = Math.Min(from + block, _givenArcs);
            for (int index = from; index < to; index++)
            {
                var arc = arcs[index];
                long change = arc.Way * (arc.Cost + potential[arc.From] - potential[arc.To]);
                if (change < least)
                {
                    least = change;
                    best = index;
                }
            }

            priced += to - from;
            _nextToPrice = to == _givenArcs ? 0 : to;
        }

        return best;
    }

    /// <summary>Sends all that fits round the cycle that an arc closes, and takes a full arc out of the tree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPivot(int entering)
    {
        var arc = _arcs[entering];
        int source = arc.Way > 0 ? arc.From : arc.To;
        int target = arc.Way > 0 ? arc.To : arc.From;
        int top = CommonAncestor(source, target);

        // Of equally tight arcs the last one after the top has to leave, or the method could go round for ever.
        long amount = _room[entering];
        int cut = None;
        bool isCutAboveTheSource = false;
        for (int node = source; node != top; node = _nodes[node].Parent)
        {
            long room = RoomAbove(node, upwards: false);
            if (room < amount)
            {
                (amount, cut, isCutAboveTheSource) = (room, node, true);
            }
        }

        for (int node = target; node != top; node = _nodes[node].Parent)
        {
            long room = RoomAbove(node, upwards: true);
            if (room <= amount)
            {
                (amount, cut, isCutAboveTheSource) = (room, node, false);
            }
        }

        if (amount > Unlimited / 2)
        {
            return false;
        }

        if (amount > 0)
        {
            _flow[entering] += arc.Way * amount;
            SendUp(source, top, -amount);
            SendUp(target, top, amount);
        }

        if (cut == None)
        {
            _arcs[entering].Way = -arc.Way;
            return true;
        }

        int leaving = _nodes[cut].Arc;
        _arcs[leaving].Way = _flow[leaving] == 0 ? +1 : -1;
        _arcs[entering].Way = 0;
        int below = isCutAboveTheSource ? source : target;
        Rehang(below, cut, isCutAboveTheSource ? target : source, entering);
        Reprice(below);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CommonAncestor(int first, int second)
    {
        while (first != second)
        {
            if (_nodes[first].Depth > _nodes[second].Depth)
            {
                first = _nodes[first].Parent;
            }
            else
            {
                second = _nodes[second].Parent;
            }
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long RoomAbove(int node, bool upwards)
    {
        int arc = _nodes[node].Arc;
        return _arcs[arc].From == node == upwards ? _room[arc] - _flow[arc] : _flow[arc];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SendUp(int from, int top, long amount)
    {
        for (int node = from; node != top; node = _nodes[node].Parent)
        {
            int arc = _nodes[node].Arc;
            _flow[arc] += _arcs[arc].From == node ? amount : -amount;
        }
    }

    /// <summary>Hangs a node on a new parent, and turns the path from it up to the cut upside down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rehang(int node, int cut, int parent, int arc)
    {
        while (parent != cut)
        {
            var old = _nodes[node];
            if (old.Previous == None)
            {
                _nodes[old.Parent].FirstChild = old.Next;
            }
            else
            {
                _nodes[old.Previous].Next = old.Next;
            }

            if (old.Next != None)
            {
                _nodes[old.Next].Previous = old.Previous;
            }

            Hang(node, parent, arc);
            parent = node;
            node = old.Parent;
            arc = old.Arc;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Hang(int node, int parent, int arc)
    {
        int next = _nodes[parent].FirstChild;
        _nodes[node] = new(parent, arc, Depth: 0, _nodes[node].FirstChild, next, Previous: None);
        _nodes[parent].FirstChild = node;
        if (next != None)
        {
            _nodes[next].Previous = node;
        }
    }

    /// <summary>Sets depths and potentials from a node down, so that the tree's arcs cost nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reprice(int top)
    {
        var nodes = _nodes;
        int node = top;
        while (true)
        {
            ref var here = ref nodes[node];
            var arc = _arcs[here.Arc];
            here.Depth = nodes[here.Parent].Depth + 1;
            _potential[node] = _potential[here.Parent] + (arc.To == node ? arc.Cost : -arc.Cost);
            if (here.FirstChild != None)
            {
                node = here.FirstChild;
                continue;
            }

            while (node != top && nodes[node].Next == None)
            {
                node = nodes[node].Parent;
            }

            if (node == top)
            {
                return;
            }

            node = nodes[node].Next;
        }
    }

    /// <summary>Its way is +1 if its flow can only rise, -1 if it can only fall, and 0 in the tree.</summary>
    private record struct Priced(int From, int To, long Cost, int Way);

    /// <summary>A place in the tree: the arc to its parent, and its neighbours among that one's children.</summary>
    private record struct Node(int Parent, int Arc, int Depth, int FirstChild, int Next, int Previous);
}
