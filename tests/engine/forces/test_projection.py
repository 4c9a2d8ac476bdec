import numpy as np
import pytest

from nx_forcecd._engine.forces.eigen_core import eigen
from nx_forcecd._engine.forces.projection import principal_components


@pytest.mark.parametrize(("dim", "rank"), [(1, 1), (16, 0), (16, 3), (16, 16), (256, 256)])
def test_eigenvectors_agree_with_lapack(dim, rank):
    factor = np.random.default_rng(dim + rank).normal(size=(dim, rank))
    matrix = factor @ factor.T
    values, vectors = eigen(matrix)
    np.testing.assert_allclose(values, np.linalg.eigvalsh(matrix)[::-1], atol=1e-9)
    np.testing.assert_allclose(vectors @ vectors.T, np.eye(dim), atol=1e-9)
    np.testing.assert_allclose(vectors @ matrix, values[:, None] * vectors, atol=1e-9)


def test_the_widest_axis_comes_first_and_the_radius_is_one():
    points = np.random.default_rng(0).normal(size=(500, 4)) * [0.1, 2, 0.1, 10] + 7
    projected = principal_components(points, np.ones(500), 2)
    assert np.square(projected).sum(axis=1).mean() == pytest.approx(1)
    assert abs(np.corrcoef(projected[:, 0], points[:, 3])[0, 1]) > 0.999
    assert abs(np.corrcoef(projected[:, 1], points[:, 1])[0, 1]) > 0.99
