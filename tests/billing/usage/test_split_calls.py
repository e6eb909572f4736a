"""An Asterisk call whose rows are not all read at once."""

from datetime import datetime, timedelta

import pytest

from billing.usage.importing import profile_named
from billing.usage.suspense import reprocess_all
from billing.usage.verifying import verify_call_detail
from billing.usage.withdrawing import withdraw
from tests.calls import counts, imported, open_groups, usage
from tests.switches import START, asterisk_row

pytestmark = pytest.mark.usefixtures("two_carriers")


def transferred(start=START, **columns):
    """The first row talks for 60 seconds, and the second for 30 more."""
    unix_time = (start - datetime(1970, 1, 1)).total_seconds() + 6 * 3600
    columns = {"uniqueid": f"{unix_time:.0f}.7"} | columns
    later = start + timedelta(seconds=70)
    return asterisk_row(start=start, **columns), asterisk_row(start=later, talking=30, **columns)


def read(office, text):
    return imported(office, text, profile=profile_named("asterisk"))


@pytest.mark.parametrize(
    "columns",
    [{}, {"uniqueid": ""}, {"channel": "SIP/1001-0000000a", "dstchannel": "SIP/101-0000000b"}],
    ids=["terminating", "no id", "originating"],
)
def test_a_file_that_was_copied_between_two_rows_does_not_bill_the_call_twice(office, columns):
    first, second = transferred(**columns)
    early = read(office, first)
    billed = usage()
    whole = read(office, first + second)
    assert (counts(whole), usage()) == ((0, 0, 2, 0), billed)
    assert [group.reason for group in open_groups()] == ["split_call"]
    withdraw(early, by="staff", note="Copied too soon")
    reprocess_all(by="staff")
    # An originating call also counts each row's 10 seconds of ringing: 70 + 40, against 60 + 30.
    assert usage() == (1, 110_000 if "channel" in columns else 90_000)
    assert counts(whole) == (1, 1, 0, 0)
    assert not list(verify_call_detail())


def test_the_rest_of_a_call_is_known_in_the_next_days_file(office):
    first, second = transferred(datetime(2011, 3, 10, 23, 59, 30))
    read(office, first)
    other = asterisk_row("PJSIP/101-0000000c", start=datetime(2011, 3, 11, 1))
    assert counts(read(office, second + other)) == (1, 0, 1, 0)


def test_a_row_from_suspense_does_not_bill_its_whole_call_again(office):
    first, second = transferred()
    file = read(office, first + second.replace("PJSIP/1001", "PJSIP/102"))
    rules = profile_named("asterisk").rules
    rules.create(field="transit_side", value="ingress")
    rules.create(field="transit_service", value="fgd")
    reprocess_all(by="staff")
    assert (counts(file), usage()) == ((1, 0, 1, 0), (1, 60_000))


def test_a_phone_that_only_rang_does_not_hold_up_the_answered_row(office):
    read(office, asterisk_row(talking=None))
    assert counts(read(office, asterisk_row())) == (1, 0, 0, 0)


def test_a_second_attempt_on_another_trunk_is_a_call_of_its_own(office):
    read(office, asterisk_row("SIP/1001-0000000a", "SIP/101-0000000b", ringing=0, talking=None))
    retry = asterisk_row("SIP/1001-0000000a", "SIP/102-0000000c")
    assert counts(read(office, retry)) == (1, 0, 0, 0)
