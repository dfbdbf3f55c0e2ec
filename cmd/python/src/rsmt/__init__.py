"""Shortest rectilinear trees on points, and Steiner trees in networkx graphs, with proofs."""

from ._graphs import steiner_tree
from ._network import Network
from ._points import solve, solve_all
from ._tree import Tree, plot_all, save_all

__all__ = ["Network", "Tree", "plot_all", "save_all", "solve", "solve_all", "steiner_tree"]
__version__ = "0.2.0"
