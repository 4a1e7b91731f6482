"""Dantzig–Wolfe decomposition, whose work grows with the number of blocks and not its square.

A master program mixes the blocks' proposals so as to meet the linking rows. Its duals price those
rows, and each block then proposes its best point at these prices, until none has a better one.
That proves the mix optimal, and the same prices hold the level in the master and in every block.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Mask
from lexgp_core.solver.blocks import partition
from lexgp_core.solver.highs import TOLERANCE, Infeasible, Model, Status, Unbounded, no_answer
from lexgp_core.solver.program import Polyhedron
from lexgp_core.solver.simplex import Simplex

SMOOTHING = 0.5
"""The weight of the earlier prices in those that the blocks are shown. The master's own swing from
one extreme to another, and each swing costs a block about as much as a fresh start."""
APART = 1e-6
"""Values closer than this are one value, but for round-off."""


@dataclass(frozen=True, eq=False)
class Proposal:
    """A vertex of one block, or a direction in which the block has no end."""

    block: int
    columns: Floats
    is_vertex: bool


class Decomposition:
    """The master's columns are the shared ones, an excess and a lack for each linking row, and
    then the proposals. Its rows are the linking ones, and one a block that mixes its vertices."""

    def __init__(self, polyhedron: Polyhedron, block_size: int) -> None:
        self._whole = polyhedron
        self._parts = parts = partition(polyhedron, block_size)
        self._width, self._links = len(polyhedron.lower), len(parts.row_lower)
        self._solvers = [Simplex(block.polyhedron) for block in parts.blocks]
        self._proposals: list[Proposal] = []
        self._seen: set[tuple[int, bytes]] = set()
        self._last_costs: dict[int, Floats] = {}
        self._costs: list[float] = []
        self._feasible = False

        ones = np.ones(len(parts.blocks))
        self._master = Model(np.append(parts.row_lower, ones), np.append(parts.row_upper, ones))
        self._master.add_matrix(
            parts.links, polyhedron.lower[parts.shared], polyhedron.upper[parts.shared]
        )
        rows = np.arange(2 * self._links)
        self._master.add_columns(rows, rows // 2, np.where(rows % 2, -1.0, 1.0))
        self._breaches = len(parts.shared) + rows

    def minimise(self, cost: Floats) -> None:
        self._aim(cost, breach=0)
        self._propose_unpriced()
        if not self._feasible:
            self._meet_linking_rows()
            self._aim(cost, breach=0)
        self._converge()

    def hold(self) -> None:
        """Two proposals in the mix are tied at these prices. Where they differ from the block's
        own optimum, a dual is only round-off, and must not pin anything."""
        for solver, mix in zip(self._solvers, self._mixes(), strict=True):
            own = solver.model.values()
            columns = np.zeros(len(own), dtype=bool)
            rows: Mask | bool = False
            for _share, proposal in mix:
                move = _padded(proposal.columns, len(own)) - own * proposal.is_vertex
                if (abs(move) > APART).any():
                    columns |= abs(move) > APART
                    rows = rows | (abs(solver.row_values(move)) > APART)
            solver.hold(columns, rows)
        self._master.hold()
        self._last_costs.clear()
        self._seen.clear()

    def optimum(self) -> tuple[Floats, sparse.csr_array]:
        values, weights = np.empty(self._width), []
        values[self._parts.shared] = self._master.values()[: len(self._parts.shared)]
        for block, solver, mix in zip(
            self._parts.blocks, self._solvers, self._mixes(), strict=True
        ):
            width = max(len(proposal.columns) for _share, proposal in mix)
            mixed = np.sum([share * _padded(p.columns, width) for share, p in mix], axis=0)
            own, own_weights = solver.optimum(mixed)
            values[block.columns] = own[: len(block.columns)]
            weights.append(own_weights)
        return values, sparse.csr_array(sparse.vstack(weights))

    def face(self) -> Polyhedron:
        """The points that the holds so far have left: each block's, within the master's."""
        whole, parts, faces = self._whole, self._parts, [s.face() for s in self._solvers]
        bounds = np.array([whole.lower, whole.upper])
        row_bounds = np.array([whole.row_lower, whole.row_upper])
        bounds[:, parts.shared] = self._master.bounds[:, : len(parts.shared)]
        row_bounds[:, parts.linking] = self._master.row_bounds[:, : len(parts.linking)]
        for block, face in zip(parts.blocks, faces, strict=True):
            columns = np.append(block.columns, block.copied)
            bounds[0, columns] = np.maximum(bounds[0, columns], face.lower)
            bounds[1, columns] = np.minimum(bounds[1, columns], face.upper)
            row_bounds[:, block.rows] = face.row_lower, face.row_upper
        return replace(
            whole,
            lower=bounds[0],
            upper=bounds[1],
            row_lower=row_bounds[0],
            row_upper=row_bounds[1],
            start=sparse.csr_array(sparse.vstack([face.start for face in faces])),
            usable=np.vstack([face.usable for face in faces]),
        )

    def _meet_linking_rows(self) -> None:
        self._aim(np.zeros(self._width), breach=1)
        if not all(proposal.is_vertex for proposal in self._proposals):
            self._propose_unpriced()
        self._converge(floor=0)
        breaches = self._master.values()[self._breaches]
        if breaches.sum() > TOLERANCE * len(self._solvers):
            raise Infeasible
        self._master.fix(self._breaches, breaches)
        self._feasible = True

    def _aim(self, cost: Floats, breach: float) -> None:
        blocks = self._parts.blocks
        self._block_costs = [_padded(cost[b.columns], b.links.shape[1]) for b in blocks]
        self._costs = [*cost[self._parts.shared], *[breach] * len(self._breaches)]
        self._costs += map(self._cost_of, self._proposals)

    def _cost_of(self, proposal: Proposal) -> float:
        cost = self._block_costs[proposal.block]
        return float(cost @ proposal.columns[: len(cost)])

    def _converge(self, floor: float = -np.inf) -> None:
        """Most rounds are rough: at smoothed prices, and among the blocks that had a proposal in
        the last. Only an exact round among them all can prove that nothing better is left."""
        smoothed, every_block = np.zeros(self._links), range(len(self._solvers))
        active: Sequence[int] = every_block
        while True:
            self._master.set_costs(np.array(self._costs))
            if (status := self._master.run()) != Status.kOptimal:
                raise Unbounded if status == Status.kUnbounded else Infeasible
            if self._master.values() @ self._costs <= floor + TOLERANCE:
                return
            prices, worth = np.split(self._master.row_duals(), [self._links])
            smoothed = SMOOTHING * smoothed + (1 - SMOOTHING) * prices
            if active := self._propose(active, prices, worth, smoothed):
                continue
            smoothed, active = prices, self._propose(every_block, prices, worth)
            if not active:
                break
        if len(self._last_costs) < len(self._solvers):  # a block has no optimum at these prices
            raise no_answer("Unknown")

    def _propose_unpriced(self) -> None:
        for b, cost in enumerate(self._block_costs):
            self._add(self._best(b, cost))

    def _propose(
        self, blocks: Sequence[int], prices: Floats, worth: Floats, smoothed: Floats | None = None
    ) -> list[int]:
        """Add each block's best at these prices, or its rough best at the `smoothed` ones, if it
        beats what the block is `worth` now. Returns the blocks for which it did."""
        before = len(self._proposals)
        for b in blocks:
            own, charges = self._block_costs[b], self._parts.blocks[b].charges
            cost = own - charges(prices)
            if smoothed is None:
                proposal = self._best(b, cost)
            else:
                proposal = self._best(b, own - charges(smoothed), roughly=True)
            price = cost @ proposal.columns[: len(cost)]
            if not proposal.is_vertex or price < worth[b] - TOLERANCE:
                self._add(proposal)
        return [proposal.block for proposal in self._proposals[before:]]

    def _best(self, b: int, cost: Floats, *, roughly: bool = False) -> Proposal:
        solver, is_solved = self._solvers[b], np.array_equal(cost, self._last_costs.pop(b, []))
        try:
            if is_solved or solver.minimise(cost, roughly=roughly):
                self._last_costs[b] = cost
        except Unbounded:
            direction = solver.model.unbounded_direction()
            return Proposal(b, direction / abs(direction).max(), is_vertex=False)
        return Proposal(b, solver.model.values(), is_vertex=True)

    def _add(self, proposal: Proposal) -> None:
        """Unless the master has it already, and has found that it gains only round-off."""
        links = self._parts.blocks[proposal.block].links
        column = np.zeros(self._links + len(self._solvers))
        column[: self._links] = links @ proposal.columns[: links.shape[1]]
        column[self._links + proposal.block] = proposal.is_vertex
        key = proposal.block, proposal.columns.round(9).tobytes()
        if key not in self._seen:
            self._seen.add(key)
            rows = np.flatnonzero(column)
            self._master.add_columns(np.zeros(1, dtype=np.intp), rows, column[rows])
            self._proposals.append(proposal)
            self._costs.append(self._cost_of(proposal))

    def _mixes(self) -> list[list[tuple[float, Proposal]]]:
        """By block, the proposals in the master's optimum, with their shares."""
        shares = self._master.values()[-len(self._proposals) :]
        mixes: list[list[tuple[float, Proposal]]] = [[] for _solver in self._solvers]
        for index in np.flatnonzero(shares):
            mixes[self._proposals[index].block].append((shares[index], self._proposals[index]))
        return mixes


def _padded(values: Floats, width: int) -> Floats:
    """With zeros for the columns that came later."""
    return np.append(values, np.zeros(width - len(values)))
