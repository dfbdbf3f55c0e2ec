"""Steiner trees in networkx graphs."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

from . import _encode, _program
from ._tree import Tree

if TYPE_CHECKING:
    import networkx

# The cheapest edge between two numbered nodes: its cost, and its ends with any key.
_Cheapest = dict[tuple[int, int], tuple[float, tuple[Hashable, ...]]]


def steiner_tree(
    G: networkx.Graph,
    terminal_nodes: Iterable[Hashable],
    weight: Hashable = "weight",
    method: str | None = None,
    *,
    time_limit: float | str | None = None,
    memory_limit: int | str | None = None,
    threads: int | None = None,
    trace: bool = False,
) -> networkx.Graph:
    """Return a lightest tree in G that joins the terminal nodes, as a subgraph view with G's attributes.

    This stands in for networkx's function of the same name, whose method it ignores. An edge without
    the attribute weight weighs 1. If a limit stops the proof, it warns and returns the best tree so far.
    """
    if G.is_directed():
        import networkx

        raise networkx.NetworkXNotImplemented("not implemented for directed type")
    numbers = {node: number for number, node in enumerate(G, start=1)}
    terminals = list(dict.fromkeys(terminal_nodes))
    for node in terminals:
        if node not in numbers:
            raise ValueError(f"the terminal {node!r} is not in the graph")
    if len(terminals) < 2:
        return _without_edges(G, terminals)
    _check_connected(G, terminals)

    cheapest = _cheapest_edges(G, numbers, weight)
    options = _program.flags(time_limit=time_limit, memory_limit=memory_limit, threads=threads) + _program.tracing(trace)
    text = _steinlib(cheapest, [numbers[node] for node in terminals])
    [result] = _program.run(["solve", "--quiet", "--input-format=stp", "--format=json", *options], [text])
    tree = Tree(result)
    if not tree.optimal:
        bounds = f"it weighs {tree.length}, and none weighs less than {tree.lower_bound}"
        warnings.warn(f"the tree is not proven lightest ({tree.stopped}): {bounds}", stacklevel=2)
    return G.edge_subgraph(cheapest[min(edge), max(edge)][1] for edge in tree.edges)


def _without_edges(G: networkx.Graph, nodes: list[Hashable]) -> networkx.Graph:
    import networkx

    return networkx.subgraph_view(G, filter_node=nodes.__contains__, filter_edge=lambda *edge: False)


def _check_connected(G: networkx.Graph, terminals: list[Hashable]) -> None:
    """The program would refuse too, but it knows the nodes only by number."""
    import networkx

    reached = networkx.node_connected_component(G, terminals[0])
    for node in terminals:
        if node not in reached:
            raise ValueError(f"the terminals are not connected: no path leads from {terminals[0]!r} to {node!r}")


def _cheapest_edges(G: networkx.Graph, numbers: dict[Hashable, int], weight: Hashable) -> _Cheapest:
    cheapest: _Cheapest = {}
    for *edge, attributes in G.edges(keys=True, data=True) if G.is_multigraph() else G.edges(data=True):
        cost: float = attributes.get(weight, 1)
        if not hasattr(cost, "__float__") or cost != cost:
            raise ValueError(f"the weight {cost!r} of the edge {tuple(edge)} is not a number")
        u, v = sorted(numbers[node] for node in edge[:2])
        if (u, v) not in cheapest or cost < cheapest[u, v][0]:
            cheapest[u, v] = (cost, tuple(edge))
    return cheapest


def _steinlib(cheapest: _Cheapest, terminals: list[int]) -> bytes:
    edges = (f"E {u} {v} {_encode.number(cost)}" for (u, v), (cost, _) in cheapest.items())
    ends = (f"T {terminal}" for terminal in terminals)
    return "\n".join(["SECTION Graph", *edges, "END", "SECTION Terminals", *ends, "END", "EOF"]).encode()
