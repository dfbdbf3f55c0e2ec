"""Shortest rectilinear trees on points, and Steiner trees in networkx graphs, with proofs."""

from ._graphs import steiner_tree
from ._points import solve, solve_all
from ._tree import Tree

__all__ = ["Tree", "solve", "solve_all", "steiner_tree"]
__version__ = "0.2.0"
