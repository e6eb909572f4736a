import gzip
import re
from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.storage import storages
from django.utils import timezone

from billing.files.models import StoredFile
from billing.usage.models import ImportProfile, LocalTrunk, UsageFile
from billing.usage.samples import delete_old_samples, kept_samples
from billing.usage.unknown_trunks import unknowns_in_suspense
from portal.staff.groups import CLERK, READ_ONLY
from tests.calls import counts, imported, usage, written
from tests.office import BAN, call
from tests.staff import Staff, upload, words

# The duration is in tenths of a second. The third call is on a trunk that no route has.
HEADLESS = (
    "CDR|2011-03-10 18:01:05|2011-03-10 18:00:00|2011-03-10 18:00:05|600|"
    "8165550100|3145550101|tg1|lines\n"
    "CDR|2011-03-10 19:02:00|2011-03-10 19:00:00|2011-03-10 19:00:00|1200|"
    "3145550101|2125550100|lines|tg1\n"
    "CDR|2011-03-10 20:00:35|2011-03-10 20:00:00|2011-03-10 20:00:05|300|"
    "8165550100|3145550101|tg9|lines\n"
)
HEADED = (
    "Calls of switch 7\n\n"
    "Tag;Uhr;Dauer;A;B;Way;IXC;Kind\n"
    "2011-03-10;12:00:00;60;8165550100;3145550101;2;5001;toll\n"
    "2011-03-10;13:00:00;90;3145550101;2125550100;1;5001;toll\n"
    "2011-03-10;14:00:00;30;3145550101;3145550102;1;;local (a+b)\n"
)


@pytest.fixture
def clerk(office):
    office.open_account(route={"trunk_group": "TG1"})
    return Staff(CLERK)


class Setup:
    def __init__(self, clerk, content, name="Switch 7.txt"):
        self.clerk = clerk
        self.page = clerk.post("usage_importprofile_set_up", file=upload(name, content))
        self.values = dict(self.page.context["form"].initial)
        self.sample = kept_samples().last()

    def preview(self, **changes):
        self.values |= changes
        return self._post()

    def save(self, **changes):
        seen = re.search(r'name="seen" value="(\w+)"', self.page.text)[1]
        self.values |= changes
        return self._post(save="Save", seen=seen)

    def _post(self, **more):
        typed = {name: value for name, value in self.values.items() if value is not False}
        self.page = self.clerk.post("usage_importprofile_sample", self.sample.pk, **typed, **more)
        return words(self.page)


def test_a_file_with_no_header_is_set_up_from_the_suggestions(office, clerk):
    setup = Setup(clerk, gzip.compress(HEADLESS.encode()))
    assert setup.values == {
        **{"name": "switch-7", "has_header": False, "length_unit": 100},
        **{"end": 1, "start": 2, "answer": 3, "seconds": 4, "calling": 5, "called": 6},
        **{"ingress_trunk": 7, "egress_trunk": 8},
    }
    page = setup.preview(time_zone="UTC")
    # Missouri is six hours behind UTC until March 13.
    assert f"12:00:00 PM 60 Terminating 8165550100 3145550101 {BAN} Intrastate" in page
    assert f"1:00:00 PM 120 Originating 3145550101 2125550100 {BAN} Interstate" in page
    assert "Suspended: unknown trunk" in page
    assert not ImportProfile.objects.filter(name="switch-7").exists()
    assert "nothing was imported" in setup.save()
    assert (UsageFile.objects.count(), kept_samples().count()) == (0, 0)
    file = imported(office, HEADLESS, profile=ImportProfile.objects.get(name="switch-7"))
    assert (counts(file), usage()) == ((2, 0, 1, 0), (2, 180_000))


def test_a_switchs_own_codes_need_no_pattern(office, clerk):
    setup = Setup(clerk, HEADED)
    suggested = {"has_header": True, "start_date": 0, "start_time": 1, "calling": 3, "cic": 6}
    assert suggested.items() < setup.values.items()
    codes = {"direction": 5, "originating_values": "1", "terminating_values": "2"}
    setup.preview(seconds=2, not_access=7, not_access_values="test, LOCAL (a+b)", **codes)
    setup.save()
    file = imported(office, HEADED, profile=ImportProfile.objects.get(name="switch-7"))
    assert counts(file) == (2, 0, 0, 1)
    assert usage("direction") == {"T": (1, 60_000), "O": (1, 90_000)}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"start": ""}, "Pick either the start"),
        ({"seconds": "", "end": ""}, "Pick the duration"),
        ({"called": 5}, "This is the calling number's column"),
        ({"ingress_trunk": "", "egress_trunk": ""}, "Pick the direction, or the trunks"),
        ({"not_access": 0}, "Give both the column and its values"),
        ({"name": "EMI"}, "Another import profile has this name"),
        ({"time_zone": "Central"}, "Central"),
    ],
)
def test_a_wrong_choice_is_named_and_the_rest_is_kept(clerk, change, cause):
    setup = Setup(clerk, HEADLESS)
    assert cause in setup.preview(originating_values="", time_format="%y%m%d%H%M%S", **change)
    assert 'value="%y%m%d%H%M%S"' in setup.page.text
    assert "Save the profile" not in setup.page.text


def test_only_what_was_previewed_is_saved(clerk):
    setup = Setup(clerk, HEADLESS)
    setup.preview()
    assert "nothing is saved yet" in setup.save(time_zone="UTC")
    assert "is saved, and nothing was imported" in setup.save()


@pytest.mark.parametrize(
    ("content", "cause"),
    [("one\ntwo\n", "No rows of columns"), ("110101110310".ljust(210, "0"), "an EMI file")],
)
def test_a_sample_that_is_no_table_is_refused(clerk, content, cause):
    assert cause in words(clerk.post("usage_importprofile_set_up", file=upload("a.txt", content)))
    assert not kept_samples().exists()


def test_a_sample_is_for_those_who_may_add_profiles_and_is_not_kept_long(office, clerk):
    sample = Setup(clerk, HEADLESS).sample
    assert Staff(READ_ONLY).get("usage_importprofile_sample", sample.pk).status_code == 403
    other_file = imported(office, [call()]).original
    assert clerk.get("usage_importprofile_sample", other_file.pk).status_code == 404
    delete_old_samples(now=timezone.now() + timedelta(days=1))
    assert kept_samples().exists()
    delete_old_samples(now=timezone.now() + timedelta(days=3))
    assert not kept_samples().exists()


def test_a_dry_run_prints_the_summary_and_leaves_nothing(office, account):
    def state():
        files = Path(storages["default"].path("")).rglob("*")
        return {path for path in files if path.is_file()}, StoredFile.objects.count()

    imported(office, [call()])
    before = state()
    calls = [call(), call("2011-03-11 08:00:00", 90), call(cic="5002")]
    printed = " ".join(office.run("import_usage", written(office, calls), "--dry-run").split())
    assert "3 read, 1 accepted, 1 duplicate, 1 suspended. This is a dry run" in printed
    assert f"3 2011-03-11 08:00:00 90 Terminating 8165550100 3145550101 {BAN} Intrastate" in printed
    assert "Suspended: unknown CIC" in printed
    assert f"{BAN} Terminating Intrastate 1 1.5" in printed
    assert (state(), UsageFile.objects.count()) == (before, 1)


def between(ingress, egress, minute, seconds):
    record = call(f"2011-03-10 12:{minute:02d}:00", seconds, direction="", cic="")
    return record | {"ingress_trunk": ingress, "egress_trunk": egress}


def test_suspense_lists_what_needs_a_route_and_says_how_many_are_released(office, clerk):
    imported(office, [between("tg9", "lines", 0, 60), between("PBX", "Lines", 1, 30)])
    imported(office, [between("lines", "TG9", 2, 120), call(cic="5002", seconds=600)])
    listed = [(u.trunk, u.cic, u.calls, float(u.minutes)) for u in unknowns_in_suspense()]
    assert listed == [
        ("LINES", "", 3, 3.5),
        ("TG9", "", 2, 3.0),
        ("", "5002", 1, 10.0),
        ("PBX", "", 1, 0.5),
    ]
    reader = Staff(READ_ONLY)
    assert "Mark as local" not in reader.get("usage_suspensegroup_unknown").text
    assert reader.post("usage_suspensegroup_unknown", name="PBX").status_code == 403
    assert "is a route of" in words(clerk.post("usage_suspensegroup_unknown", name="TG1"))
    for name in ("PBX", "LINES"):
        page = clerk.post("usage_suspensegroup_unknown", name=name)
    assert (words(page).count("Marked as local"), LocalTrunk.objects.count()) == (2, 2)
    office.open_account(ban="5009D1", acna="EXI", cic="", route={"trunk_group": "TG9"})
    assert (
        "released from suspense: 3 of 4 (2 accepted, 0 duplicate, 1 written off, 1 still set aside)"
    ) in words(clerk.post("usage_suspensegroup_release_all"))
    assert "released from suspense: 0 of 1" in words(clerk.post("usage_suspensegroup_release_all"))
