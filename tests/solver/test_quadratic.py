import numpy as np
import pytest
from scipy import sparse

from lexgp_core.solver import quadratic
from lexgp_core.solver.quadratic import LONG_ROW, Quadratic


def test_a_long_total_is_padded_and_still_shared_in_inverse_proportion_to_curvature(monkeypatch):
    columns, in_total, padded, added = 5 * LONG_ROW, LONG_ROW + 1, quadratic._padded, []

    def watched(rows):
        added.append((found := padded(rows)).nnz - rows.nnz)
        return found

    monkeypatch.setattr(quadratic, "_padded", watched)
    curvature, counts = np.linspace(1, 2, columns), np.arange(columns) >= columns - in_total
    found = Quadratic(
        curvature=curvature,
        matrix=sparse.csr_array(counts[None] * 1.0),
        limit=np.array([100.0]),
        is_equality=np.array([True]),
        lower=np.full(columns, -1.0),
        upper=np.full(columns, 1.0),
    ).solve(lambda _near: False)
    shares = counts / curvature
    assert found.x == pytest.approx(100 * shares / shares.sum(), abs=1e-11)
    assert min(added) > 0
