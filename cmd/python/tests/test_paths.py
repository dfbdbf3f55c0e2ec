from decimal import Decimal
from fractions import Fraction

import networkx
import numpy
import pandas
import pytest
from test_networks import town

import rsmt

RING = pandas.DataFrame({"x": [0, 0, 0, 6, 13, 13, 12], "y": [0, 7, 14, 14, 14, 7, 0], "load": [0] * 6 + [0.75]})
POINTS = RING[["x", "y"]].values


@pytest.mark.parametrize("prices", ["load", RING.load, [None] * 6 + [Decimal("0.75")], RING.load.to_numpy()])
def test_detour_costs_by_name_or_as_a_list(prices):
    tree = rsmt.solve(RING, columns=["x", "y"], detour_cost=prices)
    assert tree.optimal and (tree.paths[6], tree.direct[6]) == (12, 12)


@pytest.mark.parametrize("price", [0.5, numpy.float32(0.5), Decimal("0.5")])
def test_one_price_for_all(price):
    tree = rsmt.solve(POINTS, detour_cost=price)
    assert tree.length == tree.parts["wire"] and tree.paths == tree.direct


def test_limits_are_kept_or_refused():
    assert max(rsmt.solve(POINTS, max_path=30).paths) <= 30
    [tree] = rsmt.solve_all([POINTS], max_stretch=1, source=2)
    assert tree.paths == tree.direct and tree.paths[2] == 0
    with pytest.raises(ValueError, match="is 27 from the source"):
        rsmt.solve(POINTS, max_path=[None] * 4 + [26, None, None])


def test_paths_on_lines():
    streets, homes = town()
    network = rsmt.solve(streets, terminals=homes, source="inn", max_stretch=1)
    assert network.paths == network.direct
    with pytest.raises(ValueError, match="name of a column"):
        rsmt.solve(streets, terminals=homes, max_path=[1, 2])


@pytest.mark.parametrize("unit", [1, Fraction(1, 3)])
def test_paths_in_a_graph(unit):
    graph = networkx.Graph()
    graph.add_weighted_edges_from([("a", "b", 8 * unit), ("b", "c", 4 * unit), ("a", "c", 10 * unit)])
    assert rsmt.steiner_tree(graph, "abc", detour_cost=1.5).graph["cost"] == 15 * unit
    assert rsmt.steiner_tree(graph, "abc", max_path=11 * unit).graph["cost"] == 18 * unit
    assert rsmt.steiner_tree(graph, "bc", source="a", max_stretch=1.2).graph["cost"] == 12 * unit
