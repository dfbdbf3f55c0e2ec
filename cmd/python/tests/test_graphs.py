import itertools
import json
import math
import pickle
import random
from fractions import Fraction

import networkx
import pytest

import rsmt

BRUTE_FORCE_NODES = 9


def random_case(seed):
    generator = random.Random(seed)
    nodes = [(i, str(i)) for i in range(generator.choice([3, 6, BRUTE_FORCE_NODES, 40]))]
    graph = networkx.MultiGraph() if seed % 3 == 0 else networkx.Graph()
    spanning = [(node, generator.choice(nodes[:i])) for i, node in enumerate(nodes) if i > 0]
    for u, v in spanning + [generator.sample(nodes, 2) for _ in range(2 * len(nodes))]:
        graph.add_edge(u, v, weight=generator.random() if seed % 2 else generator.randrange(4))
    return graph, generator.sample(nodes, generator.randint(2, min(len(nodes), 12)))


def brute_force(graph, terminals):
    others = [node for node in graph if node not in terminals]
    choices = itertools.chain.from_iterable(itertools.combinations(others, n) for n in range(len(others) + 1))
    parts = (graph.subgraph([*terminals, *chosen]) for chosen in choices)
    return min(networkx.minimum_spanning_tree(part).size("weight") for part in parts if networkx.is_connected(part))


def test_never_longer_than_networkx_and_equal_to_brute_force():
    for seed in range(1000):
        graph, terminals = random_case(seed)
        tree = rsmt.steiner_tree(graph, terminals)
        assert networkx.is_tree(tree) and set(terminals) <= set(tree), seed
        approximate = networkx.approximation.steiner_tree(graph, terminals)
        assert tree.size("weight") <= approximate.size("weight") + 1e-12, seed
        if len(graph) <= BRUTE_FORCE_NODES:
            assert math.isclose(tree.size("weight"), brute_force(graph, terminals)), seed


def test_attributes_come_back():
    graph = networkx.MultiGraph(title="roads")
    graph.add_node("mill", height=3)
    graph.add_edge("mill", "inn", key="old", km=5)
    graph.add_edge("mill", "inn", key="new", km=2, surface="tar")
    graph.add_edge("inn", "inn")
    tree = rsmt.steiner_tree(graph, ["mill", "inn"], weight="km")
    assert list(tree.edges(keys=True, data=True)) == [("mill", "inn", "new", {"km": 2, "surface": "tar"})]
    assert (tree.nodes["mill"], tree.graph["title"]) == ({"height": 3}, "roads")
    alone = rsmt.steiner_tree(graph, ["inn"])
    assert (list(alone), alone.size()) == (["inn"], 0)


@pytest.mark.parametrize("weight, terminals, message", [
    (1, [1, 9], "not in the graph"),
    (1, [1, 3], "connect"),
    (-1, [1, 2], r"edge \(1, 2\) is negative"),
    ("far", [1, 2], "not a number"),
])
def test_bad_input(weight, terminals, message):
    with pytest.raises(ValueError, match=message):
        rsmt.steiner_tree(networkx.Graph([(1, 2, {"weight": weight}), (3, 4)]), terminals)


def test_unconnected_terminals_are_called_by_name():
    with pytest.raises(ValueError, match="from 'pump' to 'drain'"):
        rsmt.steiner_tree(networkx.Graph([("pump", "valve"), ("tank", "drain")]), ["pump", "valve", "drain"])


def test_an_unproven_tree_comes_with_a_warning():
    cube = networkx.hypercube_graph(10)
    with pytest.warns(UserWarning, match="not proven"):
        tree = rsmt.steiner_tree(cube, [node for node in cube if sum(node) % 2], time_limit=0.1)
    assert networkx.is_tree(tree)


def triangle(*weights):
    G = networkx.Graph(city="Bonn")
    G.add_weighted_edges_from(zip("abac", "bccz", weights))
    return G


@pytest.mark.parametrize("weights, bound", [
    ((Fraction(1, 3), Fraction(1, 3), Fraction(2, 3) + Fraction(1, 10**9), 1), Fraction(2, 3)),
    ((4, 4, math.inf, 1), 8),
    ((0.25, 0.25, 0.51, 1e300), 0.5),
])
def test_weights_stay_exact(weights, bound):
    G = triangle(*weights)
    tree = rsmt.steiner_tree(G, "ac")
    assert set(tree) == set("abc")
    assert (tree.graph, G.graph) == ({"city": "Bonn", "optimal": True, "lower_bound": bound}, {"city": "Bonn"})


def test_a_function_gives_weights_and_closes_edges():
    G = triangle(5, 5, 1, 1)
    tree = rsmt.steiner_tree(G, "ac", weight=lambda u, v, data: data["weight"] if "b" in (u, v) else None)
    assert set(tree) == set("abc")


def test_a_misspelt_weight_gives_a_warning():
    with pytest.warns(UserWarning, match="no edge has the attribute 'lenght'"):
        assert set(rsmt.steiner_tree(triangle(1, 1, 5, 1), "ac", weight="lenght")) == set("ac")


@pytest.mark.parametrize("terminals, bound", [("ac", 0.75), ("a", 0)])
def test_the_result_is_an_ordinary_graph(terminals, bound):
    G = triangle(0.25, 0.5, 1.0, 1.0)
    tree = pickle.loads(pickle.dumps(rsmt.steiner_tree(G, terminals)))
    assert networkx.parse_graphml("".join(networkx.generate_graphml(tree))).graph["lower_bound"] == bound
    assert networkx.parse_gml(networkx.generate_gml(tree)).graph["lower_bound"] == bound
    assert json.loads(json.dumps(networkx.node_link_data(tree)))["graph"]["lower_bound"] == bound
    tree.add_edge("a", "q")
    assert "q" not in G


def test_attributes_are_shared_with_the_graph():
    G = triangle(1, 1, 5, 1)
    rsmt.steiner_tree(G, "ac")["b"]["a"]["colour"] = "red"
    assert G["a"]["b"]["colour"] == "red"
