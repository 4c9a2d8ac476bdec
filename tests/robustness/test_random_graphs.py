"""Seeded searches over small graphs and options for an invalid or unrepeatable result."""

import pickle

import networkx as nx
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from odd_graphs import shuffled
from public_calls import CALLS, laid_out, partition, parts_of

import nx_forcecd as fcd

quick = settings(
    max_examples=60,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)

WEIGHTS = st.sampled_from(
    [st.just(1), st.integers(0, 3), st.floats(0.01, 100), st.floats(1e-300, 1e300)]
)
MODELS = st.sampled_from(["ell", "nll", "blackhole", "fr"]) | st.tuples(
    st.integers(-9, 10), st.integers(-10, 9)
).filter(lambda pair: pair[0] > pair[1])
SOLVERS = st.sampled_from([None, "majorize", "line-search", "cg", "fr"])


@st.composite
def graphs(draw):
    kind = draw(st.sampled_from([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]))
    G = nx.empty_graph(draw(st.integers(1, 24)), kind)
    node = st.integers(0, len(G) - 1)
    edge, count = st.tuples(node, node, draw(WEIGHTS)), draw(st.integers(0, 2 * len(G)))
    G.add_weighted_edges_from(draw(st.lists(edge, min_size=count, max_size=count)))
    return G


@quick
@given(graphs(), st.sampled_from(list(CALLS)), st.randoms(use_true_random=True))
def test_any_call_is_valid_and_blind_to_order(G, call, rng):
    assert CALLS[call](G) == CALLS[call](shuffled(G, rng))


@quick
@given(graphs(), st.data())
def test_any_options_give_a_valid_detection(G, data):
    clustering = data.draw(st.sampled_from(["tree", "dbscan", "kmeans", "pam", "centroid"]))
    options = {
        "clustering": clustering,
        "model": data.draw(MODELS),
        "solver": data.draw(SOLVERS),
        "dim": data.draw(st.sampled_from([None, 1, 2, 3, 17, 256])),
        "max_iter": data.draw(st.sampled_from([None, 1, 7])),
        "refine": data.draw(st.none() | st.booleans()),
        "k": data.draw(st.none() | st.integers(1, len(G))),
        "seed": data.draw(st.integers(0, 9)),
    }
    connected = options["k"] is None and clustering in ("tree", "dbscan")
    if connected:
        options["resolution"] = data.draw(st.sampled_from([1, 1e-300, 0.3, 4, 1e300]))
    if data.draw(st.booleans()):
        options["init"] = fcd.detect(data.draw(st.just(G) | graphs()), **options | {"k": None})
    result = pickle.loads(pickle.dumps(fcd.detect(G, **options)))
    communities = partition(G, result.communities, connected=connected)
    assert options["k"] in (None, len(communities))
    linked = nx.empty_graph(G)
    linked.add_edges_from((u, v) for u, v, weight in G.edges(data="weight") if weight)
    components = list(nx.connected_components(linked))
    if (options["k"] or len(G)) >= len(components):
        assert all(any(each <= whole for whole in components) for each in communities)
    parts_of(G, result, connected=connected)


@quick
@given(graphs(), MODELS, SOLVERS, st.integers(1, 4), st.data())
def test_any_start_gives_a_finite_layout(G, model, solver, dim, data):
    place = st.tuples(*[st.sampled_from([0.0, 1.0]) | st.floats(-1e300, 1e300)] * dim)
    start = data.draw(st.dictionaries(st.sampled_from(list(G)), place))
    fixed = [node for node in start if data.draw(st.booleans())]
    layout = laid_out(G, model=model, solver=solver, dim=dim, pos=start, fixed=fixed, max_iter=15)
    assert all(layout[node] == start[node] for node in fixed)
