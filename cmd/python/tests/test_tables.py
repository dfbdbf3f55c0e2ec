import collections
import json
import pickle
from importlib import metadata

import numpy
import pandas
import pytest

import rsmt

Pin = collections.namedtuple("Pin", "id y x")
Corner = collections.namedtuple("Corner", "y x")
PINS = [Pin(700, 0, 0), Pin(20, 0, 10), Pin(9, 12, 5)]
NETS = pandas.DataFrame({"net": [3, 3, 8, 8], "x": [0, 4, 0, 9], "y": [0, 1, 0, 0]})

pytestmark = pytest.mark.filterwarnings("error")


class Polars:
    """As much of a polars frame as is used."""

    columns = ["y", "x"]

    def __getitem__(self, name):
        return [getattr(pin, name) for pin in PINS]


@pytest.mark.parametrize("points", [
    PINS,
    iter(PINS),
    pandas.DataFrame(PINS),
    list(pandas.DataFrame(PINS).itertuples()),
    numpy.array([tuple(pin) for pin in PINS], dtype=[("id", "i8"), ("y", "f4"), ("x", "i2")]),
    [pin._asdict() for pin in PINS],
    {"y": [0, 0, 12], "x": [0, 10, 5]},
    Polars(),
])
def test_columns_go_by_name(points):
    tree = rsmt.solve(points, weights={"y": 2, "x": 1})
    assert (tree.length, tree.vertices[tree.terminals[2]]) == (34, (5, 12))


def test_a_doubtful_column_needs_a_choice():
    frame = pandas.DataFrame({"x": [0, 3], "y": [0, 4], "layer": [1, 2]})
    with pytest.raises(ValueError, match=r"columns=\['x', 'y'\] or"):
        rsmt.solve(frame)
    assert rsmt.solve(frame, columns=["x", "y", "layer"]).length == 8
    assert rsmt.solve(frame.to_numpy(), columns=[0, 2]).length == 4


def test_a_missing_value_is_refused():
    with pytest.raises(ValueError, match="row 2"):
        rsmt.solve(pandas.DataFrame({"x": [0, None, 1], "y": [0, None, 1]}))


@pytest.mark.parametrize("obstacles", [
    pandas.DataFrame({"xmin": [1], "xmax": [2], "ymin": [-1], "ymax": [3]}),
    [(Corner(-1, 1), Corner(3, 2))],
    numpy.array([[1, -1, 2, 3]]),
])
def test_obstacles_go_by_name(obstacles):
    assert rsmt.solve([(0, 0), (4, 0)], obstacles=obstacles).length == 6


def test_sets_keep_their_names():
    assert [(tree.name, tree.length) for tree in rsmt.solve_all(NETS.groupby("net"))] == [(3, 5), (8, 9)]
    with pytest.warns(UserWarning, match="skipped set 'bad'"):
        trees = list(rsmt.solve_all({"a": PINS, "bad": [], "c": PINS}, errors="skip"))
    assert [tree.name for tree in trees] == ["a", "c"]
    with pytest.warns(UserWarning, match="skipped set 0"):
        assert not list(rsmt.solve_all([[]], errors="skip"))


def test_a_tree_can_be_kept(tmp_path):
    [tree] = rsmt.solve_all({"clk": PINS})
    copy = pickle.loads(pickle.dumps(tree))
    assert (copy.name, copy.length, json.loads(copy.to_json())["name"]) == ("clk", 22, "clk")
    assert numpy.abs(numpy.diff(tree.segments, axis=1)).sum() == 22
    tree.save(tmp_path / "tree.json")
    tree.save(tmp_path / "tree.csv")
    assert json.loads((tmp_path / "tree.json").read_text())["length"] == 22
    assert pandas.read_csv(tmp_path / "tree.csv").length.sum() == 22


def test_a_tiny_time_limit_is_one():
    points = numpy.random.default_rng(1).integers(1000, size=(90, 5))
    assert rsmt.solve(points, time_limit=1e-12).stopped == "time limit"


def test_version():
    assert rsmt.__version__ == metadata.version("rsmt")


def test_scenes():
    layers = [{"at": 1, "weights": [1, None], "via": 3}, {"at": 2, "weights": [None, 1]}]
    assert rsmt.solve([(0, 0), (4, 5)], layers=layers).length == 15
    pads = [{"boxes": [[(0, 0), (2, 2)]]}, {"boxes": [[(8, 0), (9, 2)]]}]
    tray = pandas.DataFrame({"xmin": [0], "ymin": [1], "xmax": [9], "ymax": [2], "factor": [0.5]})
    assert rsmt.solve(shapes=pads, regions=tray, bounds=[(0, 0), (9, 9)]).length == 3
