"""A large polyhedron as blocks of the mix's rows, tied together by a few linking rows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from lexgp_core.base.arrays import Floats, Indices
from lexgp_core.solver.program import SHARED, Polyhedron


@dataclass(frozen=True, eq=False)
class Block:
    polyhedron: Polyhedron
    columns: Indices
    """Where its first columns lie in the whole. Any others are its copies of shared columns."""
    copied: Indices
    rows: Indices
    """Where those shared columns, and its rows, lie in the whole."""
    links: sparse.csr_array
    """Linking rows × its columns."""

    def charges(self, prices: Floats) -> Floats:
        """By column, at these prices of the linking rows."""
        return np.asarray(self._transposed @ prices)

    @cached_property
    def _transposed(self) -> sparse.csc_array:
        """SciPy takes longer to make it than to multiply by it."""
        return self.links.T


@dataclass(frozen=True, eq=False)
class Partition:
    blocks: list[Block]
    shared: Indices
    """The columns that belong to no block."""
    linking: Indices
    """Where the first linking rows lie in the whole. The others keep copies equal."""
    links: sparse.csc_array
    """Linking rows × shared columns."""
    row_lower: Floats
    row_upper: Floats


def partition(whole: Polyhedron, size: int) -> Partition:
    """Blocks of about `size` rows of the mix.

    A block whose own rows use a shared column, such as the worst miss in a minimax, gets a copy
    of it, and a linking row keeps the copy equal.
    """
    count = -(-len(whole.mix_row) // size)
    block_of_mix = np.arange(len(whole.mix_row)) * count // len(whole.mix_row)
    block_of_column = np.where(whole.owner == SHARED, SHARED, block_of_mix[whole.owner])
    block_of_row = block_of_rows(whole, block_of_mix, block_of_column)
    shared, linking = (np.flatnonzero(b == SHARED) for b in (block_of_column, block_of_row))
    by_row = whole.matrix.tocsr()
    links = by_row[linking].tocsc()

    uses = whole.matrix[:, shared].tocoo()
    local = block_of_row[uses.row] != SHARED
    copier, copied = np.unique([block_of_row[uses.row[local]], uses.col[local]], axis=1)
    ties = sparse.eye_array(len(copied), format="csc")

    blocks = []
    for b in range(count):
        own, rows = np.flatnonzero(block_of_column == b), np.flatnonzero(block_of_row == b)
        columns = np.append(own, shared[copied[copier == b]])
        mix = block_of_mix == b
        polyhedron = Polyhedron(
            matrix=by_row[rows][:, columns].tocsc(),
            lower=whole.lower[columns],
            upper=whole.upper[columns],
            row_lower=whole.row_lower[rows],
            row_upper=whole.row_upper[rows],
            mix_row=np.searchsorted(rows, whole.mix_row[mix]),
            mix_coefficient=whole.mix_coefficient[mix],
            points=whole.points,
            start=whole.start[np.flatnonzero(mix)],
            usable=whole.usable[mix],
            owner=whole.owner[columns],
        )
        own_links = sparse.block_diag([links[:, own], ties[:, copier == b]], format="csr")
        blocks.append(
            Block(polyhedron, own, columns[len(own) :], rows, sparse.csr_array(own_links))
        )

    originals = sparse.csc_array(-np.eye(len(shared))[copied])
    return Partition(
        blocks=blocks,
        shared=shared,
        linking=linking,
        links=sparse.vstack([links[:, shared], originals], format="csc"),
        row_lower=np.pad(whole.row_lower[linking], (0, len(copied))),
        row_upper=np.pad(whole.row_upper[linking], (0, len(copied))),
    )


def block_of_rows(whole: Polyhedron, block_of_mix: Indices, block_of_column: Indices) -> Indices:
    """SHARED for a row that touches several blocks, or none."""
    entries = whole.matrix.tocoo()
    owned = block_of_column[entries.col] != SHARED
    rows = np.append(entries.row[owned], whole.mix_row)
    blocks = np.append(
        block_of_column[entries.col[owned]], block_of_mix.repeat(whole.mix_row.shape[1])
    )
    first, last = (
        np.full(len(whole.row_lower), len(block_of_mix)),
        np.full(len(whole.row_lower), SHARED),
    )
    np.minimum.at(first, rows, blocks)
    np.maximum.at(last, rows, blocks)
    return np.where(first == last, first, SHARED)
