"""Whatever a reader is given, the outcome is a result or `MoranError`.

MORAN_FUZZ sets the number of cases for each test, for a long run.
"""

import base64
import contextlib
import copy
import io
import json
import os
import tomllib
import zlib
from xml.etree import ElementTree

import pytest
import tomli_w
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image, PngImagePlugin
from support import DATA

from moran_engine import Labelled, MoranError
from moran_engine.checks import parse_number, parse_positions, parse_whole_number
from moran_engine.files import document_schema, load_document, save_document
from moran_gui.diagram.options import END
from moran_gui.diagram.request import PictureRequest, RunCache
from moran_gui.export.formats.tikz import latex
from moran_gui.lessons.facts import all_facts
from moran_gui.lessons.lesson import load_lesson
from moran_gui.scene import markup
from moran_gui.scene.formula import formula_svg
from moran_gui.views import VIEWS, load_with_view, run_for, unfitting_fields, view_from, view_schema

fuzzing = settings(max_examples=int(os.environ.get("MORAN_FUZZ", "250")))

RUN = (DATA / "format-1.moran").read_bytes()
LESSONS = [(DATA / f"lesson-format-{version}.toml").read_bytes() for version in (1, 2)]
TABLE = (DATA / "cases" / "targets.csv").read_bytes()
SCHEMA = document_schema()["properties"] | {"view": view_schema()}


def packed(content):
    return f"moran-animator-run:{base64.b64encode(zlib.compress(content)).decode()};"


def png_holding(word, compressed):
    file, texts = io.BytesIO(), PngImagePlugin.PngInfo()
    texts.add_text("moran", word, zip=compressed)
    Image.new("L", (1, 1)).save(file, "PNG", pnginfo=texts)
    return file.getvalue()


def soup(*words, most=14):
    return st.lists(st.sampled_from(words), max_size=most).map("".join)


punctuation = soup(*"0123456789-.,;\"'[]{}#=|e \t\n\r\\$", "[[step]]", "'''", "−", "²", "“", most=6)
pieces = st.binary(max_size=6) | punctuation.map(str.encode)
words = st.sampled_from(
    [
        *SCHEMA["made"]["enum"],
        *SCHEMA["model"]["properties"]["name"]["enum"],
        *VIEWS,
        *("A", "AABBB", "figure-2", "series", "{{winner}}", ""),
    ]
)
facts = st.builds("{} {}".format, st.sampled_from(list(all_facts())), st.integers(0, 6))
leaves = st.booleans() | st.integers(-1, 9) | st.integers(2001) | st.floats() | words | facts
values = leaves | st.lists(leaves | st.lists(leaves, max_size=2), max_size=4)
names = st.sampled_from(
    [
        *SCHEMA,
        *(name for part in ("model", "view", "condition") for name in SCHEMA[part]["properties"]),
        *("answer", "chart", "example", "highlight", "play", "sliders", "text", "terms"),
    ]
)


@st.composite
def mangled(draw, *samples):
    content = bytearray(draw(st.sampled_from(samples)))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        content[start : start + draw(st.integers(0, 12))] = draw(pieces)
    return bytes(content)


def containers_in(value):
    if isinstance(value, dict | list):
        yield value
        for inner in value.values() if isinstance(value, dict) else value[:2]:
            yield from containers_in(inner)


@st.composite
def with_other_values(draw, fields, values):
    """Fields that parse, with a few values changed, added or removed."""
    fields = copy.deepcopy(fields)
    for _ in range(draw(st.integers(1, 3))):
        part = draw(st.sampled_from([one for one in containers_in(fields) if one]))
        keys = list(part) if isinstance(part, dict) else range(len(part))
        key = draw(
            st.sampled_from(keys) | names if isinstance(part, dict) else st.sampled_from(keys)
        )
        if key in keys and draw(st.integers(0, 4)) == 0:
            del part[key]
        else:
            part[key] = draw(values)
    return fields


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzzing")


def assert_opens_or_is_refused(path, content, model=None):
    """What opens can also be drawn, and saved so that it opens again."""
    path.write_bytes(content)
    try:
        document = load_with_view(path, model)
    except MoranError as error:
        assert str(error).startswith(path.name)
        assert len(str(error)) < 600
        return
    options, cursor = view_from(document.view, document.run)
    list(unfitting_fields(document.view, options, document.run))
    run = run_for(options, document.run)
    VIEWS[options.name].draw(PictureRequest(RunCache(run), options.fitted(run), cursor or END))
    save_document(document, path.with_name("again.moran"))
    assert load_document(path.with_name("again.moran")) == document


@fuzzing
@given(
    mangled(
        TABLE,
        TABLE.replace(b",", b"\t"),
        TABLE.replace(b",", b";").replace(b".", b","),
        b"# " + TABLE.replace(b",", b" ").replace(b"\n", b'\n"1" '),
    )
)
def test_mangled_tables(folder, content):
    assert_opens_or_is_refused(folder / "a.csv", content, Labelled(5, 0.5))


@fuzzing
@given(
    soup("time", "tail", "head", "kind", "selective", "x", ",", ",", " ", "\t", '"', "# ", most=9),
    st.sampled_from(["", "time,tail,head,kind", "tail head kind", ",kind,head,tail,time"]),
    soup("1", "2", "1,000", "0.5", "n", "neutral", ",", ",", " ", "\t", '"', "\n", most=30),
)
def test_tables_of_random_cells(folder, start, header, rows):
    content = f"{start}{header}\n{rows}".encode()
    assert_opens_or_is_refused(folder / "a.csv", content, Labelled(5, 0.5))


@fuzzing
@given(mangled(RUN, RUN.decode().encode("utf-16")))
def test_mangled_runs(folder, content):
    assert_opens_or_is_refused(folder / "a.moran", content)


@fuzzing
@given(with_other_values(json.loads(RUN), st.none() | values))
def test_runs_with_any_value_in_any_field(folder, fields):
    assert_opens_or_is_refused(folder / "a.moran", json.dumps(fields).encode())


@fuzzing
@given(
    mangled(
        f"<svg><metadata>{packed(RUN)}</metadata></svg>".encode(),
        png_holding(packed(RUN), compressed=True),
        png_holding(packed(RUN), compressed=False),
    )
    | mangled(RUN).map(lambda run: png_holding(packed(run), compressed=True))
)
def test_mangled_pictures(folder, content):
    assert_opens_or_is_refused(folder / "a.png", content)


def assert_lesson_opens_or_is_refused(path, content):
    path.write_bytes(content)
    try:
        lesson = load_lesson(path)
        for index in range(len(lesson)):
            lesson.warnings(index)
    except MoranError as error:
        assert str(error).startswith(path.name)
        assert len(str(error)) < 800


@fuzzing
@given(st.sampled_from(LESSONS).flatmap(mangled))
def test_mangled_lessons(folder, content):
    assert_lesson_opens_or_is_refused(folder / "a.toml", content)


@fuzzing
@given(st.one_of(with_other_values(tomllib.loads(one.decode()), values) for one in LESSONS))
def test_lessons_with_any_value_in_any_field(folder, fields):
    assert_lesson_opens_or_is_refused(folder / "a.toml", tomli_w.dumps(fields).encode())


texts = soup(*"$$$\\_^{} a1<&%#~σ\n", r"\sigma", r"\input", "^^5c") | st.text(max_size=12)


@fuzzing
@given(texts)
def test_any_markup_stays_text(text):
    root = ElementTree.fromstring(
        "<p>"
        + "".join(filter(str.isprintable, markup.as_html(text))).replace("&nbsp;", " ")
        + "</p>"
    )
    assert {element.tag for element in root.iter()} <= {"p", "i", "sub", "sup"}
    assert markup.as_plain(markup.escaped(text)) == text
    assert markup.width(text, 12) >= 0
    lines = markup.wrapped(markup.title_markup(text), 12, 30)
    for source in (latex(line, False) for line in lines):
        assert r"\input" not in source and "^^" not in source


@fuzzing
@given(
    soup(
        *"x1^_{}{}&( ",
        *(r"\frac", r"\sqrt", r"\left(", r"\right)", r"\hat", r"\text", r"\binom", r"\\"),
        *(r"\begin{matrix}", r"\end{matrix}", r"\color", r"\hspace", r"\nothing", "<", "漢"),
    )
)
def test_any_formula_is_typeset_or_refused(tex):
    with contextlib.suppress(MoranError):
        assert not tex or formula_svg(tex).startswith(b"<svg")


@fuzzing
@given(soup(*"0019.,e-+ _'", "000", "inf", "nan", "٣", most=9))
def test_any_typed_number_is_read_or_refused(text):
    for parse, kind in ((parse_number, float), (parse_whole_number, int), (parse_positions, tuple)):
        with contextlib.suppress(MoranError):
            assert type(parse(text, "It")) is kind
