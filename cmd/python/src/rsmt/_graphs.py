"""Steiner trees in networkx graphs."""

from __future__ import annotations

import math
import numbers
import statistics
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Optional, Union, cast

from . import _encode, _program
from ._tree import Tree

if TYPE_CHECKING:
    import networkx

_Weight = Union[Hashable, Callable[[Hashable, Hashable, Mapping[Hashable, object]], Optional[float]]]
# The cheapest open edge between two numbered nodes: its cost, and its ends with any key.
_Cheapest = dict[tuple[int, int], tuple[float, tuple[Hashable, ...]]]

_MAX_LENGTH = 2**60


def steiner_tree(
    G: networkx.Graph,
    terminal_nodes: Iterable[Hashable],
    weight: _Weight = "weight",
    method: str | None = None,
    *,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    trace: bool = False,
) -> networkx.Graph:
    """Return a lightest tree in G that joins the terminal nodes, as a graph that shares their attributes with G.

    This stands in for networkx's function of the same name, whose method it ignores. weight names an
    attribute, without which an edge weighs 1, or is a function of two nodes and the attributes. An edge that
    weighs infinity, or None by the function, is closed. The result's graph has optimal and lower_bound.
    If a limit stops the proof, it warns and returns the best tree so far.
    """
    if G.is_directed():
        import networkx

        raise networkx.NetworkXNotImplemented("not implemented for directed type")
    number_of = {node: number for number, node in enumerate(G, start=1)}
    terminals = list(dict.fromkeys(terminal_nodes))
    for node in terminals:
        if node not in number_of:
            raise ValueError(f"the terminal {node!r} is not in the graph")
    if len(terminals) < 2:
        return _subgraph(G, terminals, [], True, 0)
    cheapest = _cheapest_edges(G, number_of, weight)
    _check_connected(cheapest, terminals)

    options = _program.flags(time_limit=time_limit, memory_limit=memory_limit, threads=threads)
    scale = _common_denominator([cost for cost, _ in cheapest.values()])
    text = _steinlib(cheapest, [number_of[node] for node in terminals], scale)
    arguments = ["solve", "--quiet", "--input-format=stp", "--format=json", *options, *_program.tracing(trace)]
    [result] = _program.run(arguments, [text])
    tree = Tree(result)
    length, bound = (x if scale == 1 else Fraction(x) / scale for x in (tree.length, tree.lower_bound))
    if not tree.optimal:
        bounds = f"it weighs {length}, and none weighs less than {bound}"
        warnings.warn(f"the tree is not proven lightest ({tree.stopped}): {bounds}", stacklevel=2)
    edges = [cheapest[min(edge), max(edge)][1] for edge in tree.edges]
    if not isinstance(bound, int) and not any(isinstance(cost, (Fraction, Decimal)) for cost, _ in cheapest.values()):
        return _subgraph(G, terminals, edges, tree.optimal, float(bound))
    return _subgraph(G, terminals, edges, tree.optimal, bound)


def _subgraph(
    G: networkx.Graph, nodes: list[Hashable], edges: list[tuple[Hashable, ...]], optimal: bool, lower_bound: object
) -> networkx.Graph:
    tree = G.__class__()
    tree.graph.update(G.graph, optimal=optimal, lower_bound=lower_bound)
    used = {*nodes, *(node for edge in edges for node in edge[:2])}
    tree.add_nodes_from(node for node in G if node in used)
    tree.add_edges_from(edges)
    # The attributes are G's own dicts, as in networkx's result. It has no public way to share them.
    tree._node.update((node, G._node[node]) for node in used)
    for u, v, *key in edges:
        if key:
            tree._adj[u][v][key[0]] = G._adj[u][v][key[0]]
        else:
            tree._adj[u][v] = tree._adj[v][u] = G._adj[u][v]
    return tree


def _check_connected(cheapest: _Cheapest, terminals: list[Hashable]) -> None:
    """The program would refuse too, but it knows the nodes only by number."""
    import networkx

    parts = networkx.utils.UnionFind()
    for _, edge in cheapest.values():
        parts.union(*edge[:2])
    for node in terminals:
        if parts[node] != parts[terminals[0]]:
            raise ValueError(f"the terminals are not connected: no path leads from {terminals[0]!r} to {node!r}")


def _cheapest_edges(G: networkx.Graph, number_of: dict[Hashable, int], weight: _Weight) -> _Cheapest:
    edges = list(G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True))
    names = {name for *_, attributes in edges for name in attributes}
    if not callable(weight) and weight is not None and weight not in names and (names or weight != "weight"):
        warnings.warn(f"no edge has the attribute {weight!r}, so each weighs 1; weight=None says so", stacklevel=3)
    cheapest: _Cheapest = {}
    for *edge, attributes in edges:
        if callable(weight):
            # On a multigraph, networkx's functions get the attributes by the edge's key.
            cost = weight(edge[0], edge[1], {edge[2]: attributes} if G.is_multigraph() else attributes)
        else:
            cost = attributes.get(weight, 1)
        if cost == math.inf or (cost is None and callable(weight)):
            continue
        if cost is None or not hasattr(cost, "__float__") or cost != cost:
            raise ValueError(f"the weight {cost!r} of the edge {tuple(edge)} is not a number")
        if cost < 0:
            raise ValueError(f"the weight {cost!r} of the edge {tuple(edge)} is negative")
        u, v = sorted(number_of[node] for node in edge[:2])
        if (u, v) not in cheapest or cost < cheapest[u, v][0]:
            cheapest[u, v] = (cost, tuple(edge))
    return cheapest


def _common_denominator(costs: list[float]) -> int:
    """Return a factor that makes fractions whole, so that they stay exact, or 1 if there is none that fits."""
    if not all(isinstance(cost, numbers.Rational) for cost in costs):
        return 1
    room, scale = _MAX_LENGTH // (len(costs) * math.ceil(statistics.median_high(costs) + 1)), 1
    for denominator in {int(cast(Fraction, cost).denominator) for cost in costs}:
        if (scale := math.lcm(scale, denominator)) > room:
            return 1
    return scale


def _steinlib(cheapest: _Cheapest, terminals: list[int], scale: int) -> bytes:
    costs = ((u, v, cost if scale == 1 else Fraction(cost) * scale) for (u, v), (cost, _) in cheapest.items())
    edges = (f"E {u} {v} {_encode.number(cost)}" for u, v, cost in costs)
    ends = (f"T {terminal}" for terminal in terminals)
    return "\n".join(["SECTION Graph", *edges, "END", "SECTION Terminals", *ends, "END", "EOF"]).encode()
