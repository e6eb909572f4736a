"""What loading refuses or warns of, and how conditions are shown and edited."""

from datetime import date

import pytest

from tariffs.comparing import differences
from tariffs.editing import with_entry
from tariffs.errors import FaultyFile
from tariffs.idle_rates import idle_rates
from tariffs.parsing import parse_tariff, shipped_texts
from tariffs.sheets import tariff_sheet
from tests.own_tariff import SWITCHING
from tests.tariffs.rating.made_up import entry, piu_entry, state_text


def parsed(*entries, **more):
    return parse_tariff(state_text(local_switching=entries, **more), file="mine.yaml")


@pytest.mark.parametrize(
    ("first", "second", "cause"),
    [
        (entry(1, "service: [fgd, fgb]"), entry(2, "service: fgb"), "neither outranks the other"),
        (
            entry(1, "routing: [direct, tandem], zone: a"),
            entry(2, "zone: A, routing: tandem", "2020-01-01"),
            "from 2020-01-01 one call could match both",
        ),
        (entry(1, "zone: north"), entry(2, "zone: North"), "zone north has two values"),
        (entry(1, "zone: a", "2020-01-01"), entry(2, "zone: a"), "oldest first"),
        (entry(1, "zone: a"), entry("ended", "zone: b", "2020-01-01"), "there is none to end"),
        (entry(1), entry("ended", on="2020-01-01"), "only a rate with a 'when' can be ended"),
        (entry(1), entry(2, "lata: 520"), "when.lata: this is not a known key"),
        (entry(1), entry(2, "service: tollfree"), "not 'tollfree'"),
        (entry(1), entry(2, "routing: []"), "matches no call"),
        (entry(1), entry(2, "state: Kansas"), "'Kansas' is not the two-letter code"),
        (entry(1), entry(2, " "), "give a condition"),
        (entry(1), entry("free", "zone: a"), "not 'free'"),
        (
            entry(1, "zone: a"),
            "{from: 2020-01-01, when: {zone: a}, originating: ended, terminating: 1, cite: x}",
            "one direction cannot end alone",
        ),
    ],
)
def test_a_faulty_entry_is_refused_with_its_line(first, second, cause):
    with pytest.raises(FaultyFile) as refused:
        parsed(first, second)
    (problem,) = refused.value.problems
    assert problem.line == 11
    assert cause in problem.cause


@pytest.mark.parametrize(
    "entries",
    [
        [entry(1, "service: fgd"), entry(2, "service: fgb")],
        [entry(1, "toll_free: true"), entry(2, "toll_free: false")],
        [entry(2, "zone: a, state: MO"), entry(3, "zone: b"), entry(4)],
        # They share only a service whose calls are never toll-free.
        [
            entry(1, "toll_free: true, service: [fgd, toll_free]"),
            entry(2, "toll_free: true, service: [fgd, toll_free_complex]"),
        ],
        [
            entry(1, "service: [fgd, fgb]"),
            entry("ended", "service: [fgb, fgd]", "2020-01-01"),
            entry(2, "service: fgd", "2020-01-01"),
        ],
    ],
)
def test_histories_that_no_call_shares_load_with_no_warning(entries):
    assert idle_rates(state_text(local_switching=entries), file="mine.yaml") == []


@pytest.mark.parametrize(
    ("entries", "cause"),
    [
        (
            [entry(1, "zone: a"), entry(2, "toll_free: true"), entry(3, "toll_free: false")],
            "it is always outranked by",
        ),
        ([entry(1), entry(2, "third_party: true"), entry(3, "third_party: false")], "no 'when'"),
        ([entry(1, "toll_free: true, service: fgd")], "no call meets all of its conditions"),
        ([entry(1, "third_party: true, routing: tandem")], "not charged on any such call"),
        ([entry(1, "state: KS")], "the tariff is filed in MO"),
        (
            [entry(1, "zone: a", "2001-01-01"), entry("ended", "zone: a", "2002-01-01")],
            "it holds on no day",
        ),
    ],
)
def test_a_history_that_can_never_win_is_warned_of(entries, cause):
    (warning,) = idle_rates(state_text(local_switching=entries), file="mine.yaml")
    assert warning.line == 10
    assert cause in warning.cause


def test_no_shipped_rate_is_idle():
    assert [w for code, text in shipped_texts().items() for w in idle_rates(text, file=code)] == []


@pytest.mark.parametrize(
    ("piu", "cause"),
    [
        (
            piu_entry("unidentified_floor: 10", placing="measured"),
            "floor: this needs 'placing: each",
        ),
        (piu_entry("unidentified_floor: 101"), "less than or equal to 100"),
        (piu_entry().replace("[order]", "[measured_terminating]", 1), "for terminating calls only"),
    ],
)
def test_a_piu_setting_that_would_be_ignored_is_refused(piu, cause):
    with pytest.raises(FaultyFile, match=f"line 13.*{cause}"):
        parsed(entry(1), piu=[piu])


def test_an_entry_replaces_only_that_of_its_own_condition():
    text = state_text(local_switching=[entry(1), entry(2, "zone: North"), entry(3, "zone: south")])
    for day, rate in (("2010-01-01", 4), ("2020-01-01", "ended"), ("2015-01-01", 5)):
        new = {"from": day, "when": {"zone": "north"}, "rate": rate, "cite": "x"}
        text = with_entry(text, SWITCHING, new)
    entries = parse_tariff(text, file="mine.yaml").usage.rates["local_switching"].entries
    assert [each.rate for each in entries] == [1, 4, 5, "ended", 3]


def test_a_difference_names_its_condition():
    old = parsed(entry(1), entry(2, "zone: north"))
    new = parsed(entry(2, "zone: north"), entry(1), entry("ended", "zone: north", "2020-01-01"))
    (found,) = differences(old, new)
    assert (found.when, found.before, found.after) == (
        "zone north",
        "rate: 2 (§2)",
        "rate: ended (§2)",
    )


def test_the_sheet_lists_each_condition_from_the_lowest_rank():
    tariff = parsed(entry(0, "toll_free: true"), entry(2, "zone: north"), entry(1))
    subjects = tariff_sheet(tariff, date(2020, 1, 1)).rate_lists["usage"]
    assert [(each.when, *each.current.lines) for each in subjects] == [
        ("", "$1.00"),
        ("zone north", "$2.00"),
        ("toll-free calls", "$0.00"),
    ]
