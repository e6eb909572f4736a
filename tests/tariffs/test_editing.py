import pytest

from tariffs.editing import trial_with_entry, with_entry, with_value
from tariffs.errors import Refusal
from tariffs.parsing import compose, parse_tariff, plain_data, shipped_texts

TEXT = """\
title: Old  # As filed.
issuer: {code: own}

# The rates.
rates:
  flow:
    - {from: 2010-01-01, rate: 0.0100}  # Sheet 4.

  # Above block.
  block:
    - from: 2010-01-01
      rate: 0.10000000000000000001

  # Above plain.
  plain:
    - {from: 2010-01-01, rate: 1e-3}

# Above last.
last: 007
"""
ENTRY = {"from": "2011-01-01", "rate": "0.50"}
WRITTEN = "    - {from: 2011-01-01, rate: 0.50}\n"


@pytest.mark.parametrize(
    ("history", "after"),
    [("flow", "Sheet 4.\n"), ("block", "00001\n"), ("plain", "1e-3}\n")],
)
def test_a_new_entry_is_the_only_change_to_the_text(history, after):
    assert with_entry(TEXT, ("rates", history), ENTRY) == TEXT.replace(after, after + WRITTEN)


def test_a_new_history_goes_above_the_next_sections_comment():
    wanted = TEXT.replace("1e-3}\n", "1e-3}\n  new:\n" + WRITTEN)
    assert with_entry(TEXT, ("rates", "new"), ENTRY) == wanted


def test_a_value_is_changed_or_removed_and_the_comments_stay():
    assert with_value(TEXT, "title", "New") == TEXT.replace("Old", "New")
    assert with_value(TEXT, "issuer", None) == TEXT.replace("issuer: {code: own}\n", "")


def test_a_shipped_tariff_is_written_back_as_it_was():
    for text in shipped_texts().values():
        assert with_value(text, "absent", None) == text


def test_a_trial_means_what_the_edit_means():
    edit = shipped_texts()["tcg-mo"], ("usage", "rates", "local_switching")
    entry = ENTRY | {"from": "2030-01-01", "cite": "§1: a, #b"}
    tried = parse_tariff(trial_with_entry(*edit, entry), file="trial")
    assert tried == parse_tariff(with_entry(*edit, entry), file="edit")
    assert tried.usage.rates["local_switching"].entries[-1].cite == "§1: a, #b"


def meaning(text):
    return plain_data(compose(text, "test"), "test")


ODD_LAYOUTS = {
    "a heading above the start marker": "# One\n---\nr:\n  h:\n    - {from: 2010}\n...\n# Two\n",
    "an entry over two lines": "r:\n  h:\n    - {from: 2010,  # One\n       cite: x}  # Two\n",
    "a list in brackets": "r:\n  h: [\n    {from: 2009},  # One\n    # Two\n    {from: 2010}]\n",
    "a value below its key": "a:  # One\n  # Two\n  b\nr:\n  h:\n    - {from: 2010}\n",
    "tabs": "a:\tb\t# One\n# Two\nr:\n  h:\n    - {from: 2010,\tcite: 'No # comment'}\n",
    "tags": "# One\nr:\n  h:\n    - {from: 2010, rate: !!float 0.12345678901234567891}  # Two\n",
    "a block of text": "a: |+  # One\n  # Text\n\n# Two\nr:\n  h:\n    - {from: 2010}\n",
}


@pytest.mark.parametrize("text", ODD_LAYOUTS.values(), ids=ODD_LAYOUTS)
def test_an_odd_layout_keeps_its_meaning_and_its_comments(text):
    added = meaning(text)
    added["r"]["h"].append(ENTRY)
    for edited, wanted in (
        (with_entry(text, ("r", "h"), ENTRY), added),
        (with_value(text, "a", {"b": "c"}), meaning(text) | {"a": {"b": "c"}}),
    ):
        assert meaning(edited) == wanted
        assert (edited.count("# One"), edited.count("# Two")) == (1, 1)


def test_replacing_an_entry_keeps_the_comment_on_the_next_one():
    later = "  # From the 2012 order.\n  - from: 2012-01-01\n"
    edited = with_entry("h:\n  - from: 2011-01-01\n" + later, ("h",), ENTRY)
    assert edited == "h:\n  - {from: 2011-01-01, rate: 0.50}\n" + later


def test_a_dropped_comment_goes_back_to_its_own_entry():
    first = "h:\n  - {from: 2009}  # Filed.\n"
    edited = with_entry(first + "  - {from: 2012,  # Filed.\n     rate: 1}\n", ("h",), ENTRY)
    added = "  - {from: 2011-01-01, rate: 0.50}\n"
    assert edited == first + added + "  # Filed.\n  - {from: 2012, rate: 1}\n"


@pytest.mark.parametrize("cite", ["? 4", ":4"])
def test_a_citation_that_looks_like_yaml_is_kept(cite):
    edited = with_entry(TEXT, ("rates", "flow"), ENTRY | {"cite": cite})
    assert meaning(edited)["rates"]["flow"][-1]["cite"] == cite


def test_a_value_that_would_be_changed_is_refused():
    with pytest.raises(Refusal, match="control character"):
        with_entry(TEXT, ("rates", "flow"), ENTRY | {"cite": "a\x85b"})
