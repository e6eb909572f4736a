import pytest

from tariffs.editing import trial_with_entry, with_entry, with_value
from tariffs.parsing import parse_tariff, shipped_texts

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
