import contextlib
import gc
import itertools
import os
import random
import resource
import signal
import subprocess
import sys
import time
import warnings
from decimal import Decimal
from pathlib import Path

import numpy
import pandas
import pytest

import rsmt

TRIANGLE = [(0, 0), (10, 0), (5, 10)]
ROOT = Path(__file__).parents[3]


def hard_set():
    generator = random.Random(1)
    return [[generator.randrange(10**6) for _ in range(5)] for _ in range(90)]


def children(parent=os.getpid()):
    found = []
    for status in Path("/proc").glob("[0-9]*/status"):
        with contextlib.suppress(OSError):  # it has ended
            if f"\nPPid:\t{parent}\n" in status.read_text():
                found.append(status.parent.name)
    return found


def test_readme_example(capsys):
    example = (ROOT / "README.md").read_text().split("```python\n")[1].split("```")[0]
    exec(example)
    assert capsys.readouterr().out == "20 True\n"


def test_the_command_is_installed():
    assert b"rsmt" in subprocess.check_output([Path(sys.executable).with_name("rsmt"), "--version"])


@pytest.mark.parametrize("points", [
    TRIANGLE,
    set(TRIANGLE),
    numpy.array(TRIANGLE),
    list(numpy.array(TRIANGLE, dtype="float32")),
    pandas.DataFrame(TRIANGLE),
    pandas.DataFrame({"name": list("abc"), "Y": [0, 0, 10], "X": [0.0, 10.0, 5.0]}),
])
def test_containers(points):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tree = rsmt.solve(points)
    assert (tree.length, tree.lower_bound, tree.optimal) == (20, 20, True)
    assert {tree.vertices[v] for v in tree.terminals} == set(TRIANGLE)
    assert sum(abs(a - b) for u, v in tree.edges for a, b in zip(tree.vertices[u], tree.vertices[v])) == 20


def test_other_columns_are_no_axes():
    with pytest.warns(UserWarning, match=r"left out V; columns=\['x', 'y'\]"):
        assert rsmt.solve(pandas.DataFrame({"V": [1, 9], "x": [0, 3], "y": [0, 4]})).length == 7


@pytest.mark.parametrize("points, length", [
    ([(2**58 + 1, 0), (0, 0)], 2**58 + 1),
    (pandas.DataFrame({"x": [2**55 + 1, 2**55], "y": [0.0, 2.0]}), 3),
    ([(0.1, 0.2), (0, 0)], Decimal("0.3")),
    (numpy.array([(0.1, 0.2), (0, 0)], dtype="float32"), Decimal("0.3")),
    ([(Decimal("1.0000000000000001E-7"), 0), (0, 0)], Decimal("1.0000000000000001E-7")),
])
def test_numbers_stay_exact(points, length):
    assert rsmt.solve(points).length == length


def test_weights_and_obstacles():
    assert rsmt.solve([(0, 0), (4, 0)], weights=[1, 0.25], obstacles=[((1, -1), (2, 3))]).length == Decimal("4.5")


@pytest.mark.parametrize("points, options, message", [
    ([], {}, "there are no points"),
    ([(1, 2), (3,)], {}, "point 2: a point has 1 coordinates"),
    ([(1, float("nan"))], {}, "not a finite number"),
    ([(1, None)], {}, "not a number"),
    (TRIANGLE, {"weights": [1, -1]}, "not a positive number"),
    (TRIANGLE, {"time_limit": -1}, "not a time"),
])
def test_bad_input(points, options, message):
    with pytest.raises(ValueError, match=message):
        rsmt.solve(points, **options)


def test_time_limit():
    tree = rsmt.solve(hard_set(), time_limit=0.2)
    assert (tree.optimal, tree.stopped) == (False, "time limit")
    assert 0 < tree.lower_bound < tree.length


def test_pictures(tmp_path):
    tree = rsmt.solve(TRIANGLE)
    tree.plot(tmp_path / "tree.png", names=True)
    assert (tmp_path / "tree.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in tree._repr_svg_()


def test_a_bad_set_fails_in_its_turn():
    trees = rsmt.solve_all([TRIANGLE, [], TRIANGLE])
    assert next(trees).length == 20
    with pytest.raises(ValueError, match="set 1: there are no points"):
        next(trees)
    assert list(rsmt.solve_all([])) == []


def test_a_million_sets_in_little_memory():
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    trees = rsmt.solve_all([(0, 0), (i, 1)] for i in range(10**6))
    assert sum(tree.length == i + 1 for i, tree in enumerate(trees)) == 10**6
    assert resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before < 50 << 10


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_an_abandoned_batch_leaves_no_process():
    trees = rsmt.solve_all(itertools.repeat(TRIANGLE))
    next(trees)
    assert children()
    del trees
    gc.collect()
    assert not children()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_an_interruption_leaves_no_process():
    # A shell's background job inherits an ignored SIGINT.
    listen = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    script = f"{listen}; import rsmt; rsmt.solve({hard_set()})"
    with subprocess.Popen([sys.executable, "-c", script], stderr=subprocess.PIPE) as python:
        while python.poll() is None and len(os.listdir(f"/proc/{python.pid}/task")) < 2:
            time.sleep(0.01)
        [solver] = children(python.pid)
        python.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in python.communicate()[1]
    assert not Path("/proc", solver).exists()


def test_trace_is_printed_and_summed(capsys):
    tree = rsmt.solve([(0, 0), (10, 0), (5, 10)], trace=True)
    assert "verification" in capsys.readouterr().err
    assert tree.methods["verification"] > 0
    assert rsmt.solve([(0, 0), (1, 1)]).methods == {}


def test_exports_and_pictures_take_the_flags(tmp_path):
    trees = list(rsmt.solve_all({"gas": [(0, 0, 0), (0, 0, 5)], "air": [(1, 1, 1), (4, 1, 1)]}))
    rsmt.save_all(trees, tmp_path / "bill.csv", format="bill", levels=[0, 2.5])
    assert (tmp_path / "bill.csv").read_text().endswith("total,all,3,0,5,8,1,0,0\n")
    trees[0].save(tmp_path / "gas.nwk", origin=(0, 0, 2))
    assert (tmp_path / "gas.nwk").read_text() == "('1':2,'2':3);\n"
    rsmt.plot_all(trees, tmp_path / "both.svg", title="Mains", levels=[0, 2.5])
    assert all(f">{text}<" in (tmp_path / "both.svg").read_text() for text in ("Mains", "air", "level 2.5"))
    trees[0].plot(tmp_path / "gas.svg", between=(1, 2), axes=["x", "z"])
    assert ">from 1 to 2<" in (tmp_path / "gas.svg").read_text()
