"""What NetworkX's own test suite may expect to fail on this backend."""

from collections.abc import Iterable
from typing import Any

_EXACT = "pins the partition, or the order of communities, that NetworkX finds with one seed"
_PASSES = "counts on two passes, and we yield a level only where the graph supports one"
_LOOPS = "counts on heavy self-loops to split communities, and a self-loop exerts no force"
_SCALE = "reads resolution on the scale of CPM or modularity, and ours is relative to the automatic"
_OBJECTIVE = "counts on CPM or directed modularity being maximised"
_THETA = "passes theta, which we refuse"
_GREEDY = "pins the partition of plain greedy merging, and ours is at least as good"
_LIGHTEST = "pins which components merge, and we merge the lightest first"

_EXPECTED_FAILURES = {
    ("test_leiden", "test_barbell_communities_across_algos"): _SCALE,
    ("test_leiden", "test_comms_change_after_aggregation"): _PASSES,
    ("test_leiden", "test_communities_connected"): _THETA,
    ("test_leiden", "test_cpm_node_weights_on_G"): _OBJECTIVE,
    ("test_leiden", "test_directed_selfloops"): _LOOPS,
    ("test_leiden", "test_directed_weights_matter"): _PASSES,
    ("test_leiden", "test_edge_wts"): _OBJECTIVE,
    ("test_leiden", "test_expected_stable_across_code_changes_cpm"): _EXACT,
    ("test_leiden", "test_expected_stable_across_code_changes_qmod"): _EXACT,
    ("test_leiden", "test_LFR_communities_across_algos"): _SCALE,
    ("test_leiden", "test_max_level"): _PASSES,
    ("test_leiden", "test_max_level_kwarg"): _PASSES,
    ("test_leiden", "test_modularity_selfloops"): _LOOPS,
    ("test_leiden", "test_overall_increase"): _OBJECTIVE,
    ("test_leiden", "test_partition_iterator"): _PASSES,
    ("test_leiden", "test_partitions_yields_copy"): _PASSES,
    ("test_leiden", "test_resolution_kwarg_cpm"): _SCALE,
    ("test_leiden", "test_resolution_kwarg_mod"): _SCALE,
    ("test_leiden", "test_undirected_selfloops"): _LOOPS,
    ("test_leiden", "test_weights_matter"): _PASSES,
    ("test_louvain", "test_directed_partition"): _EXACT,
    ("test_louvain", "test_directed_selfloops"): _LOOPS,
    ("test_louvain", "test_inf_loops"): _EXACT,
    ("test_louvain", "test_karate_club_partition"): _EXACT,
    ("test_louvain", "test_max_level"): _PASSES,
    ("test_louvain", "test_none_weight_param"): _EXACT,
    ("test_louvain", "test_partition_iterator"): _PASSES,
    ("test_louvain", "test_petersen"): _EXACT,
    ("test_louvain", "test_undirected_selfloops"): _EXACT,
    ("test_modularity_max", "test_best_n"): _GREEDY,
    ("test_modularity_max", "test_greedy_modularity_communities_components"): _LIGHTEST,
    ("test_modularity_max", "test_greedy_modularity_communities_multigraph"): _GREEDY,
    ("test_modularity_max", "test_modularity_communities"): _GREEDY,
    ("test_modularity_max", "test_resolution_parameter_impact"): _GREEDY,
}


def on_start_tests(items: Iterable[Any]) -> None:
    """Mark the tests that count on more than a valid partition, each with its reason."""
    import pytest

    for item in items:
        reason = _EXPECTED_FAILURES.get((item.path.stem, item.originalname))
        # Some tests also run on the naive maximiser, which we do not answer.
        if reason and "naive" not in item.name:
            item.add_marker(pytest.mark.xfail(reason=reason, strict=False))
