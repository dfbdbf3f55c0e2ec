"""Steiner trees in networkx graphs."""

from __future__ import annotations

import collections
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
    terminal_nodes: Iterable[Hashable] = (),
    weight: _Weight = "weight",
    method: str | None = None,
    *,
    source: Hashable = None,
    prize: Hashable = None,
    detour_cost: float | Decimal | None = None,
    max_stretch: float | Decimal | None = None,
    max_path: float | Decimal | Fraction | None = None,
    leaves: bool = False,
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

    In a directed graph the edges lead away from source, which is by default the first terminal. A source is a terminal.
    prize names an attribute of nodes: a terminal that has it may be left out, at that cost. If no terminal but the
    source has it, all nodes that do are terminals. The result's graph then has cost and left_out too.
    With leaves, no way passes through a terminal but the source.

    detour_cost is the price of a unit by which a path from the source is heavier than a lightest one. No path may be
    more than max_stretch times that, or weigh more than max_path. With any of these the result's graph has cost too.
    """
    number_of = {node: number for number, node in enumerate(G, start=1)}
    terminals = list(dict.fromkeys(terminal_nodes if source is None else [source, *terminal_nodes]))
    for node in terminals:
        if node not in number_of:
            raise ValueError(f"the terminal {node!r} is not in the graph")
    weighs_paths = any(term is not None for term in (detour_cost, max_stretch, max_path))
    has_source = source is not None or G.is_directed() or weighs_paths
    if has_source and not terminals and prize is not None:
        raise ValueError("a directed graph, and prices or limits on paths, need a source")
    prizes = {} if prize is None else _prizes(G, terminals, prize, terminals[0] if has_source else None)
    terminals = list(dict.fromkeys([*terminals, *prizes]))
    if len(terminals) < 2:
        return _subgraph(G, terminals, [], optimal=True, lower_bound=0, **_cost_facts(prize, weighs_paths, 0, []))
    cheapest = _cheapest_edges(G, number_of, weight)
    required = [node for node in terminals if node not in prizes]
    _check_connected(cheapest, required, G.is_directed(), set(terminals) if leaves else set())

    values = [*(cost for cost, _ in cheapest.values()), *prizes.values()]
    scale = _common_denominator(values)
    text = _steinlib(cheapest, len(G), {number_of[node]: prizes.get(node) for node in terminals}, scale)
    limit = None if max_path is None or max_path == math.inf else _scaled(cast(float, max_path), scale)
    options = _program.flags(
        source=number_of[terminals[0]] if has_source else None, directed=G.is_directed() or None, leaves=leaves or None,
        detour_cost=detour_cost, max_stretch=max_stretch, max_path=limit,
        time_limit=time_limit, memory_limit=memory_limit, threads=threads,
    )
    arguments = ["solve", "--quiet", "--input-format=stp", "--format=json", *options, *_program.tracing(trace)]
    [result] = _program.run(arguments, [text])
    tree = Tree(result)
    length, bound = (x if scale == 1 else Fraction(x) / scale for x in (tree.length, tree.lower_bound))
    if not tree.optimal:
        bounds = f"it weighs {length}, and none weighs less than {bound}"
        warnings.warn(f"the tree is not proven lightest ({tree.stopped}): {bounds}", stacklevel=2)
    is_exact = any(isinstance(value, (Fraction, Decimal)) for value in values)
    cost, lower_bound = (x if is_exact or isinstance(x, int) else float(x) for x in (length, bound))
    edges = [cheapest[_key(G, *edge)][1] for edge in tree.edges]
    joined = [node for node, vertex in zip(terminals, tree.terminals) if vertex is not None]
    facts = _cost_facts(prize, weighs_paths, cost, [terminals[place] for place in tree.left_out])
    return _subgraph(G, joined, edges, optimal=tree.optimal, lower_bound=lower_bound, **facts)


def _prizes(G: networkx.Graph, terminals: list[Hashable], name: Hashable, source: Hashable) -> dict[Hashable, float]:
    """Return those of the terminals that may be left out."""
    given = {node: value for node, value in G.nodes(data=name) if _encode.cell(value) is not None}
    if not given:
        raise ValueError(f"no node has the attribute {name!r}")
    given.pop(source, None)
    prizes = {node: given[node] for node in terminals if node in given} or given
    for node, value in prizes.items():
        if not hasattr(value, "__float__") or value < 0:
            raise ValueError(f"the prize {value!r} of the node {node!r} is negative, or not a number")
    return prizes


def _cost_facts(prize: Hashable, weighs_paths: bool, cost: object, left_out: list[Hashable]) -> dict[str, object]:
    if prize is not None:
        return {"cost": cost, "left_out": left_out}
    return {"cost": cost} if weighs_paths else {}


def _key(G: networkx.Graph, u: int, v: int) -> tuple[int, int]:
    return (u, v) if G.is_directed() or u < v else (v, u)


def _subgraph(
    G: networkx.Graph, nodes: list[Hashable], edges: list[tuple[Hashable, ...]], **facts: object
) -> networkx.Graph:
    tree = G.__class__()
    tree.graph.update(G.graph, **facts)
    used = {*nodes, *(node for edge in edges for node in edge[:2])}
    tree.add_nodes_from(node for node in G if node in used)
    tree.add_edges_from(edges)
    # The attributes are G's own dicts, as in networkx's result. It has no public way to share them.
    tree._node.update((node, G._node[node]) for node in used)
    for u, v, *key in edges:
        if key:
            tree._adj[u][v][key[0]] = G._adj[u][v][key[0]]
        else:
            tree._adj[u][v] = (tree._pred if G.is_directed() else tree._adj)[v][u] = G._adj[u][v]
    return tree


def _check_connected(cheapest: _Cheapest, required: list[Hashable], is_directed: bool, leaves: set[Hashable]) -> None:
    """The program would refuse too, but it knows the nodes only by number."""
    onward: dict[Hashable, list[Hashable]] = collections.defaultdict(list)
    for _, (u, v, *_) in cheapest.values():
        onward[u].append(v)
        if not is_directed:
            onward[v].append(u)
    waiting, reached = required[:1], set(required[:1])
    while waiting:
        found = set(onward[waiting.pop()]) - reached
        reached |= found
        waiting += found - leaves
    for node in required:
        if node not in reached:
            raise ValueError(f"the terminals are not connected: no path leads from {required[0]!r} to {node!r}")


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
        u, v = _key(G, number_of[edge[0]], number_of[edge[1]])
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


def _scaled(value: float, scale: int) -> str:
    return _encode.number(value if scale == 1 else Fraction(value) * scale)


def _steinlib(cheapest: _Cheapest, order: int, prizes: dict[int, float | None], scale: int) -> bytes:
    edges = (f"E {u} {v} {_scaled(cost, scale)}" for (u, v), (cost, _) in cheapest.items())
    ends = (f"T {v}" if prize is None else f"TP {v} {_scaled(prize, scale)}" for v, prize in prizes.items())
    lines = ["SECTION Graph", f"Nodes {order}", *edges, "END", "SECTION Terminals", *ends, "END", "EOF"]
    return "\n".join(lines).encode()
