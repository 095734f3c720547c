r"""The nodes near a node, gathered as MATH77's STGPD does, for many nodes side by side.

A node's first *members* are its neighbours in the mesh. The sides that join them, anticlockwise,
are its *front*, which is a closed loop if they go right round. To gain a member, the front absorbs
the triangle beyond the side whose midpoint is nearest the node:

       w            The side a-b gives way to a-w and w-b, and w becomes a member.
      / \           If a-w or w-b was already on the front, in the other direction,
     a---b          the two cancel; nothing is gained, and the step is repeated.
      node

Sides are numbered as in `geometry.mesh`. A *spoke* is a side that leaves the node, and `rows` are
indices into the nodes being worked on.
"""

import numpy as np

from retroplot.arrays import Bools, Ints
from retroplot.geometry.mesh import Mesh, following, preceding

#: STGPD has room for this many members, and this many sides of a front.
MOST_NODES = 16
_MOST_SIDES = 16
#: A front can curl round for ever without gaining a member. STGPD hangs there; we stop.
_MOST_FRUITLESS_STEPS = 200
#: The short rule's walk round a node ends at this many members.
_SHORT_START = 3
_NONE = -1


class Fronts:
    """For each of many nodes, a set of `members` and a chain of sides with that set on its left.

    A row of `members` is filled out with the node itself, which adds nothing to a fit.
    """

    def __init__(self, mesh: Mesh, nodes: Ints, whole_ring: bool) -> None:
        self.mesh, self.nodes = mesh, nodes
        self.members = np.repeat(nodes[:, np.newaxis], MOST_NODES, axis=1)
        self.counts = np.zeros(len(nodes), np.int64)
        self.is_stuck, self._is_closed = np.zeros((2, len(nodes)), bool)
        #: How many sides each front has. The rest of its row of `_sides` holds `_NONE`.
        self._lengths = np.zeros(len(nodes), np.int64)
        self._sides = np.full((len(nodes), _MOST_SIDES + 1), _NONE)
        blocked = self._go_anticlockwise(MOST_NODES if whole_ring else _SHORT_START)
        self._go_clockwise(blocked)

    def grow(self, rows: Ints) -> None:
        """Add one node to each of these sets, or mark it as stuck."""
        for _ in range(_MOST_FRUITLESS_STEPS):
            if not len(rows):
                return
            rows = self._absorb_triangle(rows)
        self.is_stuck[rows] = True

    def _join(self, rows: Ints, newcomers: Ints) -> None:
        self.members[rows, self.counts[rows]] = newcomers
        self.counts[rows] += 1

    def _go_anticlockwise(self, most: int) -> Ints:
        """Go round each node from its first triangle, and give the rows that met the hull."""
        mesh, rows = self.mesh, np.arange(len(self.nodes))
        first = spoke = mesh.first_side[self.nodes]
        self._join(rows, mesh.side_start[following(spoke)])
        blocked = []
        for place in range(most - 1):
            self._sides[rows, place] = following(spoke)
            self._lengths[rows] += 1
            # The side that comes back to the node is the twin of the next spoke.
            back = preceding(spoke)
            spoke = mesh.twin[back]
            closes = spoke == first[rows]
            self._is_closed[rows[closes]] = True
            self._join(rows[~closes], mesh.side_start[back[~closes]])
            if place < most - 2:
                blocked.append(rows[spoke < 0])
            rows, spoke = rows[~closes & (spoke >= 0)], spoke[~closes & (spoke >= 0)]
        return np.concatenate(blocked)

    def _go_clockwise(self, rows: Ints) -> None:
        """Go the other way round nodes on the hull, adding sides at the start of the front."""
        mesh = self.mesh
        spoke = mesh.first_side[self.nodes[rows]]
        while (goes_on := (mesh.twin[spoke] >= 0) & (self.counts[rows] < MOST_NODES)).any():
            rows, spoke = rows[goes_on], following(mesh.twin[spoke[goes_on]])
            self._sides[rows] = np.column_stack([following(spoke), self._sides[rows, :-1]])
            self._lengths[rows] += 1
            self._join(rows, mesh.side_start[following(spoke)])

    def _absorb_triangle(self, rows: Ints) -> Ints:
        """Take the triangle beyond each front's nearest side; give the rows that gained no node."""
        mesh = self.mesh
        place, can_move = self._nearest_side(rows)
        beyond = mesh.twin[self._sides[rows, place]]
        first, second = following(beyond), preceding(beyond)  # a-w and w-b in the sketch above
        lengths = self._lengths[rows]
        before, after = (place - 1) % np.maximum(lengths, 1), (place + 1) % np.maximum(lengths, 1)
        # A side of the triangle that is already on the front cancels it.
        meets_before = (self._is_closed[rows] | (place > 0)) & (
            self._sides[rows, before] == mesh.twin[first]
        )
        meets_after = (self._is_closed[rows] | (after > 0)) & (
            self._sides[rows, after] == mesh.twin[second]
        )
        is_new_ground = ~meets_before & ~meets_after
        can_move &= ~is_new_ground | (lengths < _MOST_SIDES)
        self.is_stuck[rows[~can_move]] = True

        replacements = np.where([meets_before, meets_after], _NONE, [first, second])
        sides = self._sides[rows, : lengths.max() + 1]
        sides[meets_before, before[meets_before]] = _NONE
        sides[meets_after, after[meets_after]] = _NONE
        self._store(rows[can_move], _spliced(sides, place, replacements)[can_move])

        far = mesh.side_start[second]
        gains = can_move & is_new_ground & ~self._is_member(rows, far)
        self._join(rows[gains], far[gains])
        return np.compress(can_move & ~gains, rows)

    def _store(self, rows: Ints, sides: Ints) -> None:
        self._sides[rows, : sides.shape[1]] = sides
        self._lengths[rows] = (sides != _NONE).sum(axis=1)

    def _is_member(self, rows: Ints, nodes: Ints) -> Bools:
        is_filled = np.arange(MOST_NODES) < self.counts[rows, np.newaxis]
        return np.asarray(((self.members[rows] == nodes[:, np.newaxis]) & is_filled).any(axis=1))

    def _nearest_side(self, rows: Ints) -> tuple[Ints, Bools]:
        """Which side of each front, off the hull, has its midpoint nearest; the first of a tie."""
        mesh, points = self.mesh, self.mesh.points
        sides = self._sides[rows, : max(1, self._lengths[rows].max())].T
        twin = np.where(sides == _NONE, _NONE, mesh.twin[sides])
        start, end, node = mesh.side_start[sides], mesh.side_start[twin], self.nodes[rows]
        dx, dy = ((axis[start] + axis[end]) / 2 - axis[node] for axis in points.local.T)
        distances = np.where(twin < 0, np.inf, np.sqrt(dx * dx + dy * dy))
        least = distances.min(axis=0)
        return (distances <= least + points.rounding).argmax(axis=0), np.isfinite(least)


def _spliced(sides: Ints, place: Ints, replacements: Ints) -> Ints:
    """Put two sides in the place of one in each row, and close the gaps of cancelled sides."""
    each, columns = np.arange(len(sides)), np.arange(sides.shape[1])
    sides = np.take_along_axis(sides, columns - (columns > place[:, np.newaxis]), axis=1)
    sides[each, place], sides[each, np.minimum(place + 1, columns[-1])] = replacements
    has_gaps = (replacements == _NONE).any(axis=0)
    packed = np.argsort(sides[has_gaps] == _NONE, axis=1, kind="stable")
    sides[has_gaps] = np.take_along_axis(sides[has_gaps], packed, axis=1)
    return sides
