import ast
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from string import Formatter

import pytest
from babel.messages.pofile import read_po

from lexgp_core.base.language import CATALOGUES, LANGUAGES, _, plural, speaking
from lexgp_core.base.text import amount, percent
from lexgp_core.report.explain import verdict
from lexgp_core.report.export.documents import plan_document
from lexgp_core.tables.nouns import noun_for
from tests.conftest import ROOT

SOURCES = [path for folder in ("lexgp_core", "pages") for path in (ROOT / folder).rglob("*.py")]
SAME_IN_EVERY_LANGUAGE = {"CSV", "JSON", "Language · Idioma"}
FIRST, EVERY = slice(1), slice(None)
SHOWN_ARGUMENTS = {
    name: arguments
    for names, arguments in [
        ("button download_button form_submit_button link_button file_uploader", FIRST),
        ("selectbox multiselect radio pills segmented_control toggle checkbox", FIRST),
        ("slider select_slider text_input text_area number_input expander popover tabs", FIRST),
        ("title header subheader caption markdown text write metric spinner", FIRST),
        ("info success warning warnings error toast", FIRST),
        ("download on_demand on_request _slider _upload Column Exhibit", FIRST),
        ("DataError OptimisationError StoreError Fault", FIRST),
        ("answer paragraph note section", EVERY),
        ("offer", slice(2)),
        ("bound chart", slice(1, 2)),
        ("csv_download", slice(2, 3)),
    ]
    for name in names.split()
}
SHOWN_KEYWORDS = {"label", "help", "placeholder", "title", "text", "body", "alt", "captions"}


@cache
def calls():
    trees = {path: ast.parse(path.read_text(encoding="utf-8")) for path in SOURCES}
    return [(path, n) for path in trees for n in ast.walk(trees[path]) if isinstance(n, ast.Call)]


def literal(node):
    return node.value if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def messages():
    for _path, call in calls():
        name = getattr(call.func, "id", "")
        if name in ("_", "N_", "later") and literal(call.args[0]):
            yield literal(call.args[0])
        elif name == "plural":
            yield literal(call.args[0]), literal(call.args[1])


def placeholders(text):
    return {field.split(".")[0] for _t, field, _s, _c in Formatter().parse(text) if field}


@pytest.mark.parametrize("code", LANGUAGES.keys() - {"en"})
def test_every_message_is_translated_with_its_placeholders_and_none_is_left_over(code):
    with (CATALOGUES / f"{code}.po").open("rb") as file:
        catalogue = {message.id: message for message in read_po(file) if message.id}
    assert catalogue.keys() == set(messages())
    for message in catalogue.values():
        forms = (
            zip(message.id, message.string, strict=True)
            if message.pluralizable
            else [(message.id, message.string)]
        )
        for english, translated in forms:
            assert translated, english
            assert not message.fuzzy
            assert placeholders(translated) - {"unit"} == placeholders(english) - {"unit"}
            if "|" in english:
                assert translated.count("|") == 4


def raw_texts(node):
    """The strings in an expression that reach its value without passing through the catalogue."""
    match node:
        case ast.Constant(value=str(text)):
            return [text]
        case ast.JoinedStr(values=parts) | ast.BoolOp(values=parts):
            pass
        case ast.List(elts=parts) | ast.Tuple(elts=parts):
            pass
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.BinOp():
            parts = [node.left, node.right]
        case ast.FormattedValue():
            parts = [node.value]
        case ast.Call() if called(node) in ("literal", "shortened", "join"):
            parts = node.args
        case _:
            parts = []
    return [text for part in parts for text in raw_texts(part)]


def called(call):
    return getattr(call.func, "attr", getattr(call.func, "id", ""))


def untranslated(call):
    if ast.unparse(call.func).startswith("log."):  # the operator's log is English
        return []
    shown = call.args[SHOWN_ARGUMENTS.get(called(call), slice(0))]
    if ast.unparse(call.func) == "text":  # the briefing's, which starts with the kind of block
        shown = call.args[1:]
    shown += [keyword.value for keyword in call.keywords if keyword.arg in SHOWN_KEYWORDS]
    texts = [text for node in shown for text in raw_texts(node)]
    return [t for t in texts if re.search(r"[^\W\d_]", t) and t not in SAME_IN_EVERY_LANGUAGE]


def test_no_page_shows_a_sentence_that_bypasses_the_catalogue():
    raw = [
        (path.name, call.lineno, text)
        for path, call in calls()
        if path.parent.name != "cli"  # the command line's own messages are English
        and (path.name, called(call)) != ("reading.py", "Key")  # and so is the help of its flags
        for text in untranslated(call)
    ]
    assert raw == []


@pytest.mark.parametrize(
    "source",
    [
        'bound(st.toggle, "Raw", value, change, key="key")',
        'bound(st.toggle, _("Hold"), value, change, help="Raw")',
        'st.text_input(_("Name"), placeholder=_("Name") if new else "Raw")',
        'st.warning(show.literal(f"{count}Raw"))',
        'offer(_("Why") + ".", "Raw", scenario)',
        'download("Raw", "plan.pdf", make)',
    ],
)
def test_raw_text_is_found_wherever_it_is_given(source):
    assert untranslated(ast.parse(source, mode="eval").body) == ["Raw"]


def test_numbers_plurals_and_genders():
    with speaking("es"):
        assert (amount(1234.5, places=1), percent(-7.25 + 0.01)) == ("1.234,5", "−7,2\u00a0%")
        one, many = (
            "Leave out {unit.the_one} at fault",
            "Leave out the {count} {unit.many} at fault",
        )
        assert (
            plural(one, many, 1200, unit=noun_for("Hospital"))
            == "Excluir los 1.200 hospitales con errores"
        )
        assert (
            plural(one, many, 1, unit=noun_for("Universidad"))
            == "Excluir la universidad con errores"
        )
    assert amount(1234.5, places=1) == "1,234.5"


def test_a_half_goes_up_whatever_the_round_off_as_in_a_spreadsheet():
    halves = [52246.5, 52246.499999999993, 52246.500000000007, -52246.5]
    assert [amount(half) for half in halves] == [*["52,247"] * 3, "−52,247"]
    assert (amount(706.55), amount(1e100)[:6], amount(-0.004, places=2)) == ("706.6", "10,000", "0")


def test_the_language_belongs_to_the_thread():
    with speaking("es"), ThreadPoolExecutor(1) as pool:
        assert (pool.submit(_, "Today").result(), _("Today")) == ("Today", "Hoy")


def test_one_cached_plan_speaks_both_languages_and_json_only_english(sample):
    english = plan_document(sample)
    with speaking("es"):
        assert verdict.verdict(sample.plan()) == "Se cumplen los 5 objetivos del sistema."
        assert sample.plan().warnings[0].startswith("Estas cifras")
        assert plan_document(sample) == english


def test_the_sample_has_spanish_headings_and_the_same_plan(sample):
    spanish = sample.in_language("es")
    assert "Financiación pública" in spanish.plan().targets
    assert (spanish.plan().targets.to_numpy() == sample.plan().targets.to_numpy()).all()
    assert spanish.in_language("en").scenario == sample.scenario
