"""Who may be a peer of whom, and the few of them that are enough."""

from dataclasses import dataclass, replace
from functools import cached_property
from threading import Lock
from typing import Self

import cvxpy as cp
import numpy as np
from cachetools import LRUCache, cached
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices, Mask
from lexgp_core.models.envelope import Frontier
from lexgp_core.solver import Level, solve

BATCH_SIZE = 700
"""The units among which the frontier is sought at a time."""


@dataclass(frozen=True, eq=False)
class ReferenceSet:
    """A unit mixes the units of its own kind that may be peers, and always itself."""

    points: Floats
    """s·z, adjustable variables first, each variable over its mean."""
    kind: Indices
    may_be_peer: Mask

    @property
    def key(self) -> tuple[bytes, ...]:
        """For a cache."""
        return self.points.tobytes(), self.kind.tobytes(), self.may_be_peer.tobytes()

    def in_order(self, order: Indices) -> Self:
        return type(self)(self.points[order], self.kind[order], self.may_be_peer[order])

    @cached_property
    def frontier(self) -> Frontier:
        """Each kind's efficient peers, and each barred unit for itself alone."""
        barred = np.flatnonzero(~self.may_be_peer)
        rows, units = [barred], [barred]
        covers = [sparse.eye_array(len(barred), format="csr")] if len(barred) else []
        for kind in np.unique(self.kind[self.may_be_peer]):
            members = np.flatnonzero(self.may_be_peer & (self.kind == kind))
            members = members[np.lexsort(self.points[members].T[::-1])]  # one key in the cache
            efficient, cover = _efficient(self.points[members])
            rows.append(members)
            units.append(members[efficient])
            covers.append(cover)
        peers = np.concatenate(units)
        cover = sparse.csr_array(sparse.block_diag(covers)) if len(covers) > 1 else covers[0]
        cover = cover[np.argsort(np.concatenate(rows))]
        return Frontier(peers, self.points[peers], cover, self._usable(peers))

    @cached_property
    def with_runners_up(self) -> Frontier:
        """With the units that would be efficient but for those: enough without any one peer."""
        others = self.may_be_peer.copy()
        others[self.frontier.units] = False
        deeper = replace(self, may_be_peer=others).frontier
        return replace(deeper, usable=self._usable(deeper.units))

    def _usable(self, peers: Indices) -> Mask:
        usable: Mask = (self.kind[:, None] == self.kind[peers]) & self.may_be_peer[peers]
        usable[peers, np.arange(len(peers))] = True
        return usable


def column_means(figures: Floats) -> Floats:
    """To the last bit the same in any order of the rows."""
    return np.asarray(np.sort(np.ascontiguousarray(figures.T)).mean(axis=1))


@cached(
    LRUCache(64_000_000, getsizeof=lambda found: 64 * found[1].nnz),
    key=lambda points: (points.shape, points.tobytes()),
    lock=Lock(),
)
def _efficient(points: Floats) -> tuple[Indices, sparse.csr_array]:
    """In batches, and then among their peers: pricing each unit against all takes n² time."""
    if (count := len(points) // BATCH_SIZE) < 2:
        return _peers_used(points)
    parts = np.array_split(np.arange(len(points)), count)
    used, covers = zip(*(_peers_used(points[part]) for part in parts), strict=True)
    candidates = np.concatenate([part[peers] for part, peers in zip(parts, used, strict=True)])
    peers, cover = _peers_used(points[candidates])
    return candidates[peers], sparse.csr_array(sparse.block_diag(covers, format="csr") @ cover)


def _peers_used(points: Floats) -> tuple[Indices, sparse.csr_array]:
    """Improve every unit in every variable as far as possible: the peers used, and the mixes.

    They are efficient, and each unit is matched or beaten by a mix of them, so they span the whole
    technology under either returns to scale.
    """
    count, itself = len(points), sparse.eye_array(len(points), format="csr")
    everyone = Frontier(np.arange(count), points, itself, np.broadcast_to(True, itself.shape))
    best = cp.Variable(points.shape, bounds=[np.full_like(points, -np.inf), points])
    level = Level("efficient peers", cp.sum(best) / count)
    cover = solve(everyone.envelope(best, [level], variable_returns=True))[-1].weights
    peers = np.unique(cover.indices).astype(np.intp)
    return peers, cover[:, peers]
