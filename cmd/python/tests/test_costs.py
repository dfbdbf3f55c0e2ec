import itertools
import math
import random
from decimal import Decimal
from fractions import Fraction

import networkx
import numpy
import pandas
import pytest
from test_networks import town

import rsmt

HOMES = pandas.DataFrame({"name": list("dabc"), "x": [0, 9, 10, 0], "y": [0, 0, 1, 30], "pays": [None, 6, 6.5, 8]})


@pytest.mark.parametrize("prizes", ["pays", HOMES.pays, [None, 6, Decimal("6.5"), 8], numpy.r_[math.inf, 6, 6.5, 8]])
def test_prizes_by_name_or_as_a_list(prizes):
    tree = rsmt.solve(HOMES, columns=["x", "y"], prizes=prizes)
    assert (tree.length, tree.optimal, tree.left_out, tree.terminals[3]) == (19, True, [3], None)
    assert tree.parts == {"wire": 11, "joints": 0, "detours": 0, "prizes": 8}
    assert "<svg" in tree._repr_svg_()


def test_a_batch_with_a_column_of_prizes():
    both = pandas.concat([HOMES.assign(net=1), HOMES.assign(net=2, pays=HOMES.pays * 10)])
    assert [tree.left_out for tree in rsmt.solve_all(both.groupby("net"), prizes="pays")] == [[3], []]


@pytest.mark.parametrize("source", ["a", 1, numpy.int64(1)])
def test_a_source_gives_paths(source):
    assert rsmt.solve(HOMES, columns=["x", "y"], source=source).paths[1:3] == [0, 2]


def test_downhill():
    points = [(0, 0), (10, 4), (1, 5)]
    assert rsmt.solve(points[:2], downhill=True).paths == [0, 14]
    with pytest.raises(ValueError, match="point 1"):
        rsmt.solve(points, source=1, downhill=True)


@pytest.mark.parametrize("options, message", [
    ({"source": 4}, "the source 4 is no terminal"),
    ({"source": "z"}, "is no terminal"),
    ({"prizes": [1, -1, 1, 1]}, "negative"),
    ({"prizes": [1, 1]}, "2 prizes for 4 terminals"),
    ({"leaves": True}, "for lines with terminals"),
])
def test_wrong_terms(options, message):
    with pytest.raises(ValueError, match=message):
        rsmt.solve(HOMES, columns=["x", "y"], **options)


def test_prizes_on_lines():
    streets, homes = town()
    network = rsmt.solve(streets, terminals=homes, prizes="flats", source="inn")
    assert (network.length, network.left_out, network.paths) == (2, [0], [None, 0])


def cheapest_by_brute_force(graph, source, leaves):
    best = math.inf
    prizes = dict(graph.nodes(data="prize", default=0))
    for count in range(len(graph)):
        for edges in itertools.combinations(graph.edges(data="weight"), count):
            tree = networkx.DiGraph([edge[:2] for edge in edges])
            tree.add_node(source)
            passes = any(tree.out_degree(v) and "prize" in graph.nodes[v] for v in tree if v != source)
            if networkx.is_arborescence(tree) and tree.in_degree(source) == 0 and not (leaves and passes):
                best = min(best, sum(edge[2] for edge in edges) + sum(prizes[v] for v in graph if v not in tree))
    return best


@pytest.mark.parametrize("seed", range(12))
def test_digraphs_with_prizes_match_brute_force(seed):
    generator = random.Random(seed)
    graph = networkx.DiGraph()
    graph.add_nodes_from("abc", prize=Fraction(generator.randrange(1, 20), 3))
    graph.add_nodes_from("sx")
    for u, v in generator.sample(list(itertools.permutations(graph, 2)), 9):
        graph.add_edge(u, v, weight=generator.randrange(5))
    leaves = seed % 2 == 0
    tree = rsmt.steiner_tree(graph, source="s", prize="prize", leaves=leaves)
    lost = sum(graph.nodes[v]["prize"] for v in tree.graph["left_out"])
    assert tree.size("weight") == tree.graph["cost"] - lost
    assert tree.graph["cost"] == cheapest_by_brute_force(graph, "s", leaves)
    assert networkx.is_arborescence(tree)
    assert all(tree.pred[v][u] is tree[u][v] is graph[u][v] for u, v in tree.edges)


def test_only_the_listed_terminals_have_prizes():
    graph = networkx.path_graph("abcd")
    networkx.set_node_attributes(graph, {"b": 1.5, "d": 9}, "pays")
    assert list(rsmt.steiner_tree(graph, "ab", prize="pays")) == ["a", "b"]
    assert list(rsmt.steiner_tree(graph, "a", prize="pays")) == list("abcd")
    assert rsmt.steiner_tree(graph, prize="pays").graph["left_out"] == ["b"]


def test_wrong_graphs():
    graph = networkx.MultiDiGraph([("a", "b"), ("c", "b")])
    assert list(rsmt.steiner_tree(graph, "ab").edges) == [("a", "b", 0)]
    with pytest.raises(ValueError, match="from 'a' to 'c'"):
        rsmt.steiner_tree(graph, "abc")
    with pytest.raises(ValueError, match="no node has the attribute 'pays'"):
        rsmt.steiner_tree(graph, "ab", prize="pays")
    graph.nodes["b"]["pays"] = -1
    with pytest.raises(ValueError, match="of the node 'b' is negative"):
        rsmt.steiner_tree(graph, "ab", prize="pays")
