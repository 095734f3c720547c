"""The guarded rule, one step at a time: a judge for the tests and a peer for the benchmark."""


def walk(g, columns, rows, crossing):
    """Follow a crossing (high point, low point) until it leaves the lattice or comes round."""
    p, q = crossing
    g_p, g_q = g(*p), g(*q)
    while True:
        yield (p, q), p if g_p <= -g_q else q
        t = p[1] - q[1], q[0] - p[0]
        a, b = (p[0] + t[0], p[1] + t[1]), (q[0] + t[0], q[1] + t[1])
        if not (0 <= a[0] < columns and 0 <= a[1] < rows):
            return
        g_a, g_b = g(*a), g(*b)
        if g_a >= 0 > g_b:
            p, q, g_p, g_q = a, b, g_a, g_b
        elif g_b >= 0 and (g_a >= 0 or g_p * g_b >= g_q * g_a):
            p, g_p = b, g_b
        else:
            q, g_q = a, g_a
        if (p, q) == crossing:
            return


def crossings(excess):
    """Every pair of neighbours, high then low; first those at which an arc enters the lattice."""
    high = excess >= 0
    found = []
    for right, up in ((1, 0), (0, 1)):
        differs = high[up:, right:] != high[: len(high) - up, : len(high.T) - right]
        for row, column in zip(*(axis.tolist() for axis in differs.nonzero()), strict=True):
            pair = (column, row), (column + right, row + up)
            found.append(pair if high[row, column] else pair[::-1])

    def has_predecessor(crossing):
        (px, py), (qx, qy) = crossing
        return 0 <= px - (py - qy) < len(high.T) and 0 <= py - (qx - px) < len(high)

    return sorted(found, key=has_predecessor)


def plain_arcs(excess, g):
    """The pen positions of each arc, and how often each crossing was visited."""
    arcs, visits = [], dict.fromkeys(crossings(excess), 0)
    for start in visits:
        if not visits[start]:
            arcs.append([])
            for crossing, pen in walk(g, len(excess.T), len(excess), start):
                visits[crossing] += 1
                arcs[-1].append(pen)
    return arcs, visits
