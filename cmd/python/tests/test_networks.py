import json
import pickle
import warnings

import geopandas
import pandas
import pytest
from shapely.geometry import LineString, Point

import rsmt

EAST, NORTH, UTM = 400_000, 5_800_000, "EPSG:25833"


def street(*places):
    return LineString([(EAST + x, NORTH + y) for x, y in places])


def town():
    streets = geopandas.GeoDataFrame(
        {"street": ["High", "Back"], "eur": [900, 10], "paved": pandas.to_datetime(["2001-02-03", None])},
        geometry=[street((0, 0), (40, 0), (90, 0)), street((40, 0), (40, 30))], crs=UTM,
    )
    places = [Point(EAST + 10, NORTH + 3), Point(EAST + 44, NORTH + 15)]
    return streets, geopandas.GeoDataFrame({"name": ["mill", "inn"], "flats": [2, None]}, geometry=places, crs=UTM)


def test_two_layers_in_and_one_out(tmp_path):
    streets, homes = town()
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)
        tree = pickle.loads(pickle.dumps(rsmt.solve(streets, terminals=homes)))
    assert (tree.length, tree.optimal, len(tree.segments)) == (52, True, 4)
    assert any('4.0, to "inn"' in note for note in tree.notes)
    trench = geopandas.GeoDataFrame.from_features(tree, crs=streets.crs)
    assert list(trench.length) == list(trench.rsmt_length) and trench.length.sum() == 52
    assert (set(trench.street.dropna()), list(trench.flats.dropna())) == ({"High", "Back"}, [2])
    tree.save(tmp_path / "trench.geojson")
    assert "25833" in json.loads((tmp_path / "trench.geojson").read_text())["crs"]["properties"]["name"]
    assert "<svg" in tree._repr_svg_()


def test_homes_are_brought_to_the_system_of_the_streets():
    streets, homes = town()
    assert float(rsmt.solve(streets, terminals=homes.to_crs(4326)).length) == pytest.approx(52)
    assert float(rsmt.solve(streets.to_crs(4326), terminals=homes).length) == pytest.approx(52, rel=0.005)


def test_costs_and_other_kinds_of_terminals():
    streets, _ = town()
    places = [(EAST + 10, NORTH + 3), (EAST + 44, NORTH + 15)]
    for homes in (places, pandas.DataFrame(places, columns=["x", "y"]), [Point(p) for p in places]):
        tree = rsmt.solve(streets, terminals=homes, columns=["source", "target", "eur"], drop_cost=2)
        assert tree.length == 300 + 5 + 14
    named = streets.assign(u=[1, 2], v=[2, 3])
    assert rsmt.solve(named, terminals=[1, 3], columns=["u", "v", "eur"]).length == 910


def test_homes_that_are_cut_off():
    streets, homes = town()
    streets.geometry = [street((0, 0), (30, 0)), street((40, 0), (40, 30))]
    with pytest.raises(ValueError, match='from "mill" to "inn"; skip_unreachable=True'):
        rsmt.solve(streets, terminals=homes)
    with pytest.warns(UserWarning, match='"inn"'):
        assert rsmt.solve(streets, terminals=homes, skip_unreachable=True).length == 0


def test_an_extension_that_is_not_ours_gives_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="gpkg is no known extension"):
        rsmt.solve([(0, 0), (1, 2)]).save(tmp_path / "tree.gpkg")
