"""The first release's call files, under the rules that have since changed."""

import pytest

from tests.releases import RELEASES


@pytest.fixture(scope="module")
def upgraded(as_left):
    install = as_left(RELEASES[0].folder)
    install.printed = install.run("migrate")
    return install


def test_the_upgrade_lists_the_files_that_would_be_read_otherwise(upgraded):
    listed = [line for line in upgraded.printed.splitlines() if line.startswith("Call file")]
    # Asterisk's three calls are in UTC, and one of the EMI records has the VoIP flag.
    assert len(listed) == 2
    assert "(Master.csv): Of its records, by today's rules, 3 would have another" in listed[0]
    assert "(2012-04.emi): Of its records, by today's rules, 1 would have another" in listed[1]
    assert "Call file" not in upgraded.run("migrate")


def test_new_profiles_are_added_and_an_edited_one_is_kept(upgraded):
    profiles = dict(upgraded.rows("SELECT name, description FROM usage_importprofile"))
    assert profiles.keys() == {"acme", "asterisk", "emi", "freeswitch", "ribbon", "sansay"}
    assert profiles["asterisk"] == "The switch in the basement"


def test_only_the_records_appended_to_an_old_file_are_billed(upgraded, tmp_path):
    old = (upgraded.folder / "inputs" / "calls" / "asterisk" / "Master.csv").read_text()
    # The first call again, one day (86,400 seconds) later.
    added = old.splitlines()[0].replace("04-10", "04-11").replace("1334052000", "1334138400")
    (tmp_path / "Master.csv").write_text(f"{old}{added}\n")
    printed = upgraded.run("import_usage", tmp_path / "Master.csv", "--profile", "asterisk")
    assert "4 read, 1 accepted, 3 duplicate, 0 suspended" in printed
    assert "FAULTY" not in upgraded.run("verify")
