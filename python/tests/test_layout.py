import json
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from shapely.geometry import Point, box, shape

import rectcheck
from rectcheck import _options

WIDTH = "[[rule]]\nid = 'm.1'\nkind = 'width'\nlayer = 'm'\nmin = 1\n"
THIN = b"rect m 0 0 0.5 2\nrect m 5 0 7 2\nlabel m 6 1 VDD\n"


def test_script(capfd):
    text = "report('r'); puts 'hello'; input('m').width($least.to_f).output('m.1') if $wanted == 'true'"
    chip, script = rectcheck.from_bytes(THIN), rectcheck.Deck("rules.drc", text=text)
    result = chip.check(script, set={"least": 1.0, "wanted": True}, verbose=True)
    assert [(f.rule, f.bbox, f.measured, f.required) for f in result] == [("m.1", (0, 0, 0.5, 2), 0.5, 1)]
    assert capfd.readouterr().err == "hello\n"
    with pytest.raises(rectcheck.DeckError, match="nobody set: wanted$"):
        chip.check(script)


def test_a_checker_follows_edits_to_the_chip_and_the_deck():
    checker = rectcheck.Checker()
    for text, least in [(THIN, "1"), (THIN + b"rect m 0 0 1 2\n", "1"), (THIN, "3"), (THIN, "1")]:
        chip, deck = rectcheck.from_bytes(text), rectcheck.Deck(text=WIDTH.replace("min = 1", "min = " + least))
        assert [f.bbox for f in checker.check(chip, deck)] == [f.bbox for f in chip.check(deck)]
    assert checker.check(chip, deck).count == 1
    checker.close()
    with pytest.raises(rectcheck.UsageError, match="closed"):
        checker.check(chip, deck)


def test_check():
    result = rectcheck.from_bytes(THIN).check(rectcheck.Deck(text=WIDTH))
    assert (result.passed, result.count, [(r.id, r.count) for r in result.rules]) == (False, 1, [("m.1", 1)])
    assert [(f.rule, f.bbox, f.measured, f.required) for f in result] == [("m.1", (0, 0, 0.5, 2), 0.5, 1)]
    with pytest.raises(TypeError, match="passed"):
        bool(result)


def test_one_layout_serves_many_calls_and_threads(root):
    with rectcheck.open(root / "testdata/chip.lay") as chip:
        assert chip.info()["top"] == "block"
        assert chip.diff(chip).passed
        assert chip.overlaps(layers="236/0").count == 3
        with ThreadPoolExecutor(3) as threads:
            first, *others = threads.map(lambda jobs: list(chip.check("sky130", jobs=jobs)), [1, 2, 3])
        assert first and others == [first, first]
    with pytest.raises(rectcheck.UsageError, match="closed"):
        chip.info()


def test_queries(root):
    chip = rectcheck.from_bytes(THIN)
    assert [hit.bbox for hit in chip.query((-1, -1, 1, 1))] == [(0, 0, 0.5, 2)]
    assert (chip.count(np.array([7, 0, 8, 1])), chip.count((7, 0, 8, 1), touching=True)) == (0, 1)
    assert chip.count_each([(-1, -1, 1, 1), (2, 2, 3, 3), (0, 0, 5.5, 1)]) == [1, 0, 2]
    assert [hit.label for hit in chip.query(where="text=VDD")] == ["VDD"]
    path = root / "testdata/parcels.geojson"
    heights = [feature["properties"]["height"] for feature in json.loads(path.read_text())["features"]]
    tall = [(i, height) for i, height in enumerate(heights) if height is not None and height >= 10]
    hits = rectcheck.open(path).query(where="height=10..")
    assert tall and [(hit.index, float(hit.attributes["height"])) for hit in hits] == tall


def test_diff_and_write(tmp_path):
    old, new = rectcheck.from_bytes(THIN), rectcheck.from_bytes(THIN + b"rect m 9 0 10 1")
    assert [(f.kind, f.bbox) for f in old.diff(new)] == [("added", (9, 0, 10, 1))]
    new.write(tmp_path / "µ.lay")
    assert new.diff(rectcheck.open(tmp_path / "µ.lay")).passed


def test_reports_baselines_and_waivers(tmp_path):
    chip, deck = rectcheck.from_bytes(THIN), rectcheck.Deck(text=WIDTH)
    chip.check(deck).write(tmp_path / "report.json")
    assert json.loads((tmp_path / "report.json").read_text())["count"] == 1
    chip.check(deck, write_baseline=tmp_path / "baseline.json")
    gated = chip.check(deck, baseline=tmp_path / "baseline.json")
    assert (gated.passed, gated.accepted) == (True, 1)
    (tmp_path / "waivers.toml").write_text("[[waiver]]\nrule = 'm.1'\nreason = 'a test'\n")
    assert chip.check(deck, waivers=tmp_path / "waivers.toml").waived == 1


def test_shapes_with_a_geo_interface():
    disc, square = Point(500, 0).buffer(1), box(500, 0, 502, 2)
    feature = {"type": "Feature", "geometry": square, "properties": {"name": np.int64(7)}}
    with pytest.warns(rectcheck.InputWarning, match="feature 1"):
        [overlap] = rectcheck.from_shapes([disc, None, feature]).overlaps(id_field="name", min_area=0.5)
    assert (overlap.a.index, overlap.b.index, overlap.b.id, overlap.area_m2) == (0, 2, "7", 0)
    assert overlap.area == pytest.approx(disc.intersection(square).area)
    assert shape(overlap).symmetric_difference(disc.intersection(square)).area < 1e-9
    assert rectcheck.from_shapes(disc).overlaps(rectcheck.from_boxes([square.bounds])).count == 1
    [on_the_globe] = rectcheck.from_shapes([box(0, 0, 1, 1)] * 2, crs="EPSG:4326").overlaps()
    assert on_the_globe.area_m2 == pytest.approx(1.23e10, rel=0.01)


def test_a_long_list_comes_in_batches():
    result = rectcheck.from_boxes(np.tile([0, 0, 1, 1], (100, 1))).overlaps()
    findings = iter(result)
    next(findings)
    assert len({(f.a.index, f.b.index) for f in result}) == result.count == 4950
    result.close()
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(lambda: sum(1 for _ in findings)).result() == 4949
    abandoned = iter(rectcheck.from_boxes(np.tile([0, 0, 1, 1], (100, 1))).overlaps())
    next(abandoned)
    del abandoned


def test_warnings():
    with pytest.warns(rectcheck.InputWarning, match="ghost") as caught:
        rectcheck.from_bytes(b"rect m 0 0 1 1\nref ghost 0 0", allow_undefined=True).overlaps()
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("mistake, error, message", [
    (lambda: rectcheck.open("missing.gds"), FileNotFoundError, "missing.gds"),
    (lambda: rectcheck.from_bytes(b""), rectcheck.FormatError, "empty"),
    (lambda: rectcheck.from_bytes(b"poly m 0 0 2 0 2 2 1 3 0 2", max_vertices=4), rectcheck.LimitError, "vertices"),
    (lambda: rectcheck.from_shapes([{"type": "Point", "coordinates": [np.nan, 0]}]), rectcheck.FormatError, "finite"),
    (lambda: rectcheck.from_shapes([(0, 0, 1, 1)]), TypeError, "__geo_interface__"),
    (lambda: rectcheck.Deck(text="[[rule]]\nid = 1"), rectcheck.DeckError, "id"),
    (lambda: rectcheck.from_bytes(THIN).overlaps(layers="poly"), rectcheck.UsageError, "poly"),
    (lambda: rectcheck.from_bytes(THIN).overlaps(layer="m"), rectcheck.UsageError, "layer"),
    (lambda: rectcheck.from_bytes(THIN).overlaps(top="other"), rectcheck.UsageError, "other"),
    (lambda: rectcheck.from_bytes(THIN).overlaps().write("report.doc"), rectcheck.UsageError, "doc"),
    (lambda: rectcheck.from_bytes(THIN).diff(rectcheck.Index()), rectcheck.Error, None),
])
def test_mistakes(mistake, error, message):
    with pytest.raises(error, match=message):
        mistake()


def test_an_error_has_its_place():
    with pytest.raises(rectcheck.FormatError) as caught:
        rectcheck.from_bytes(b"rect m 0 0 1 1\nrect m 0 0 1", "typed.lay")
    assert (caught.value.path, caught.value.line) == ("typed.lay", 2)


@pytest.mark.parametrize("options, call", [
    (_options.ReadOptions, lambda _, **o: rectcheck.from_bytes(THIN, **o)),
    (_options.RunOptions, lambda chip, **o: chip.info(**o)),
    (_options.QueryOptions, lambda chip, **o: chip.count(**o)),
    (_options.CheckOptions, lambda chip, **o: chip.check(rectcheck.Deck(text=WIDTH), **o)),
    (_options.DiffOptions, lambda chip, **o: chip.diff(chip, **o)),
    (_options.OverlapOptions, lambda chip, **o: chip.overlaps(**o)),
])
def test_go_knows_every_declared_option(options, call):
    def zero(annotation):
        text = annotation.__forward_arg__
        if "Mapping" in text:
            return {}
        return [] if "Iterable" in text else "" if "str" in text else False if text == "bool" else 0

    call(rectcheck.from_bytes(THIN), **{name: zero(kind) for name, kind in options.__annotations__.items()})


def test_rules_over_several_maps():
    road = rectcheck.from_bytes(b'wkt\n"LINESTRING(0 1,9 1)"\n', "roads.csv", crs="EPSG:25832")
    plot = rectcheck.from_bytes(b"xmin,ymin,xmax,ymax\n2,0,5,4\n", "plots.csv", crs="EPSG:25832")
    deck = rectcheck.Deck(text="[[rule]]\nid = 'r'\nkind = 'crossing'\nlayer = 'roads'\nother = 'plots'\n")
    assert [(f.kind, f.b.layer, shape(f).length) for f in road.check(deck, plot)] == [("enters", "plots", 3)]
