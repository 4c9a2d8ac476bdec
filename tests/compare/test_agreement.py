import numpy as np
import pytest
from sklearn import metrics

from nx_forcecd._compare.agreement import accuracy, mutual_agreement


@pytest.mark.parametrize(
    ("true_count", "count"), [(2, 2), (5, 40), (1, 7), (7, 1), (1, 1), (150, 90)]
)
def test_scores_equal_scikit_learn_on_the_nodes_that_have_a_truth(true_count, count):
    rng = np.random.default_rng(count)
    truth = rng.integers(-1, true_count, 200)
    labels = np.where(rng.random(200) < 0.7, truth % count, rng.integers(count, size=200))
    known = truth[truth >= 0], labels[truth >= 0]
    assert accuracy(truth, labels) == pytest.approx(
        {
            "nmi": metrics.normalized_mutual_info_score(*known),
            "ami": metrics.adjusted_mutual_info_score(*known),
            "ari": metrics.adjusted_rand_score(*known),
        },
        abs=1e-9,
    )


def test_three_seeds_agree_by_the_mean_of_all_pairs():
    same, other = np.array([0, 0, 1, 1]), np.array([0, 1, 0, 1])
    assert mutual_agreement([same, same, other]) == pytest.approx((1 - 0.5 - 0.5) / 3)
