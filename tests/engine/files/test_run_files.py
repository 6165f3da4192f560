""".moran files and pictures as people change them, and the truth about how a run was made."""

import base64
import json
import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, PngImagePlugin
from PySide6.QtGui import QImage
from support import DATA, models

from moran_engine import (
    Labelled,
    Lookdown,
    MoranError,
    MoranWarning,
    Reduced,
    TwoType,
    load,
    reflect,
    save,
    shift,
    simulate,
)
from moran_engine.simulation import editing, origin_is_true
from moran_gui.views import load_with_view

SAVED = DATA / "format-1.moran"
TEXT = SAVED.read_text("utf-8")
BY_SEED = {
    "format": "moran-animator",
    "format_version": 1,
    "model": {"name": "labelled", "size": 8, "selection": 0.25},
    "seed": 1,
}


@pytest.fixture
def read(tmp_path):
    def read(content, name="a.moran"):
        content = json.dumps(content) if isinstance(content, dict) else content
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return load_with_view(tmp_path / name)

    return read


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (TEXT.replace('"neutral"', '"Neutral"').replace('"labelled"', '"Labelled"'), "a.moran"),
        (TEXT.replace('"title"', '"Title"').replace('"size"', '"SIZE"'), "a.moran"),
        (TEXT.replace("labelled", "labeled").replace('"defining"', '"Defining "'), "a.moran"),
        (TEXT.replace("\n", "\r\n"), "run.moran.txt"),
        (json.dumps(json.loads(TEXT), sort_keys=True), "run.csv"),
        (TEXT.encode("utf-16"), "run"),
        (TEXT.encode("cp1252"), "a.moran"),
    ],
    ids=range(7),
)
def test_a_run_is_read_whatever_its_case_its_encoding_or_its_name(read, content, name):
    document = read(content, name)
    assert (document, document.warnings) == (load_with_view(SAVED), ())


@pytest.mark.parametrize("more", [{"arrows": None}, {}])
def test_a_seed_alone_makes_the_run(read, more):
    assert read(BY_SEED | more).run == simulate(Labelled(8, 0.25), 1)
    conditioned = read(BY_SEED | more | {"condition": {"ancestor": 7}}).run
    assert conditioned == simulate(Labelled(8, 0.25), 1, ancestor=7)


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"titel": "x"}, "no field 'titel'; is it title?"),
        ({"types": "AABBBBBB"}, "field types is not used"),
        ({"arrows": [], "made": "edited", "condition": {"ancestor": 2}}, "condition is not used"),
    ],
)
def test_a_field_that_is_not_read_is_named(read, tmp_path, more, words):
    assert words in read(BY_SEED | more).warnings[0]
    with pytest.warns(MoranWarning, match="a.moran: "):
        load(tmp_path / "a.moran")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TEXT.replace('"notes"', '"title"'), "title: it is given twice"),
        (TEXT.replace('"notes"', '"Title"'), "title: it is given twice"),
        (TEXT.replace("Größe", "Дрейф").encode("cp1251"), "Line 5 .* UTF-8 .*'Дрейф"),
        (TEXT.replace("Größe", "Łódź").encode("cp1250"), "UTF-8 .*'Łódź"),
        (TEXT.replace("Größe", "Größe").encode("mac_roman"), "UTF-8"),
        ("// Mine\n" + TEXT, "before the opening brace"),
        (TEXT.replace('"title"', "“title”"), "line 5: quotes must be straight"),
        (TEXT.replace("Größe", "\\ud800"), "unknown encoding"),
        (TEXT.replace('"moment": 3.5', '"moment": NaN'), "view.moment: it must be a number"),
        (TEXT.replace('"seed": 11', '"seed": ' + "9" * 5000), "seed"),
        *(
            (TEXT.replace('"unused": true', '"draws": ' + "[" * n + "]" * n), "nested past")
            for n in (30, 1000, 100_000)
        ),
        (TEXT.replace('"neutral"', "[" * 500 + "]" * 500), "must be like"),
        (TEXT.replace('"unused": true', '"draws": [' + '"a",1,' * 9000 + "1]"), "at most 2,000"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_a_faulty_run_is_refused_briefly(read, content, cause):
    with pytest.raises(MoranError, match=cause) as refusal:
        read(content)
    assert len(str(refusal.value)) < 300


def test_slips_of_the_first_release_still_open(read):
    text = TEXT.replace('"Two\\nlines"', "null").replace('"unused": true', '"stage": Infinity')
    assert (read(text).notes, read(text).run) == ("", load(SAVED))


def test_whatever_is_saved_loads(tmp_path):
    run, path = simulate(Labelled(5, 0.5), 1), tmp_path / "a.moran"
    save(run, path, title=None, notes=None)
    assert (load(path), load_with_view(path).title) == (run, "")
    for title in (3, b"x", ["a"], "\udcff"):
        with pytest.raises(MoranError, match="The title"):
            save(run, path, title=title)


@pytest.mark.parametrize(
    ("name", "words"), [("a.nwk", "is a .moran file"), ("a.csv", "without the title")]
)
def test_saving_says_what_the_name_belies(tmp_path, name, words):
    with pytest.warns(MoranWarning, match=words):
        save(simulate(Labelled(5, 0.5), 1), tmp_path / name, title="T")


@pytest.mark.usefixtures("qapp")
def test_a_picture_saved_again_by_another_program_opens(tmp_path):
    original, run = DATA / "format-1.png", load(DATA / "format-1.png")
    assert QImage(str(original)).save(str(tmp_path / "by-qt.png"))
    with Image.open(original) as image:
        texts = PngImagePlugin.PngInfo()
        texts.add_itxt("moran", image.text["moran"], "en", "run", zip=True)
        image.save(tmp_path / "by-pillow", "PNG", pnginfo=texts)
    for name in ("by-qt.png", "by-pillow"):
        assert b"moran-animator-run" not in (tmp_path / name).read_bytes()
        assert load(tmp_path / name) == run


def svg_holding(content, before=""):
    packed = base64.b64encode(zlib.compress(content)).decode()
    return f"<svg>{before}<metadata>moran-animator-run:{packed};</metadata></svg>"


def test_a_title_is_not_taken_for_the_run_of_a_picture(read):
    title = "<title>" + "moran-animator-run:AAAA;" * 20 + "</title>"
    assert read(svg_holding(TEXT.encode(), title).encode("utf-16"), "a.xml").run == load(SAVED)


def test_a_small_picture_cannot_unpack_to_a_huge_run(read):
    with pytest.raises(MoranError, match="unpacks past the limit"):
        read(svg_holding(b" " * 40_000_000), "a.svg")


@pytest.mark.parametrize(
    ("asked", "old", "new"),
    [
        ({}, '"seed": 1', '"seed": 2'),
        ({}, '"selection": 0.25', '"selection": 0.5'),
        ({}, '"neutral"', '"selective"'),
        ({"winner": "B"}, '"k": 3, "types": "AAABBBBB"', '"k": 7'),
        ({"winner": "B"}, '"selection": 0.25', '"selection": 0.5'),
    ],
)
def test_a_file_that_was_changed_no_longer_counts_as_simulated(read, tmp_path, asked, old, new):
    save(simulate(TwoType(8, 0.25, k=3), 1, **asked), tmp_path / "b.moran")
    document = read((tmp_path / "b.moran").read_text("utf-8").replace(old, new))
    assert (document.run.origin.how, document.run.origin.condition) == ("given", None)
    assert "counts as given" in document.warnings[0]


def test_a_condition_survives_only_a_change_that_keeps_it_true():
    run = simulate(TwoType(8, 0.25, k=3), 1, winner="B")
    assert editing.reread(run, Reduced(8, 0.25, k=3)).origin == run.origin
    changed = [editing.reread(run, TwoType(8, 0.25, k=7)), reflect(run)]
    changed.append(shift(simulate(Labelled(8, 0.25), 1, ancestor=2), 3))
    assert [one.origin.condition for one in changed] == [None] * 3


@given(models(largest=6), st.booleans(), st.data())
def test_how_a_run_was_made_stays_true_after_any_changes(tmp_path_factory, model, short, data):
    run, path = simulate(model, 3, short=short), tmp_path_factory.getbasetemp() / "true.moran"
    others = models(largest=6).filter(lambda other: other.size == model.size)
    for _ in range(3):
        run = data.draw(
            st.sampled_from(
                [
                    lambda run: editing.reread(run, data.draw(others)),
                    lambda run: editing.with_model(run, data.draw(others)),
                    lambda run: editing.extended(run, 5),
                    lambda run: editing.continued(editing.without_arrow(run, 0), 5),
                ]
            )
        )(run)
        assert origin_is_true(run)
        save(run, path)
        assert (load_with_view(path).run, load_with_view(path).warnings) == (run, ())


def test_a_given_start_replaces_the_random_one_of_a_lookdown():
    run = simulate(Lookdown(6, 0.5, k=1), 1)
    for position in range(6):
        types = "B" * position + "A" + "B" * (5 - position)
        assert editing.with_model(run, Lookdown(6, 0.5, types=types)).types == types
