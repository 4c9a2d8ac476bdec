import networkx as nx
import pytest
from planted_graphs import planted
from sklearn.utils.estimator_checks import parametrize_with_checks

import nx_forcecd as fcd


@parametrize_with_checks([fcd.ForceClustering()])
def test_scikit_learn_checks(estimator, check):
    check(estimator)


def test_a_matrix_gives_the_answer_of_its_graph():
    G = planted(inner=6, outer=12)
    matrix = nx.to_scipy_sparse_array(G, nodelist=sorted(G))
    membership = fcd.detect(G, seed=1).membership
    labels = fcd.ForceClustering(random_state=1).fit_predict(matrix)
    assert labels.tolist() == [membership[u] for u in sorted(G)]
    with pytest.raises(ValueError, match="must be square"):
        fcd.ForceClustering(affinity="precomputed").fit(matrix[:5])
