import json
from zipfile import ZipFile

import pytest
from django.core.files.storage import storages
from django.core.management import CommandError

from billing.files.models import StoredFile
from billing.usage.models import UsageFile
from tests.office import call


@pytest.fixture
def backup(office, tmp_path):
    office.open_account()
    office.import_calls(call())
    office.run("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_a_backup_never_replaces_another(office, backup):
    with pytest.raises(CommandError, match="already exists"):
        office.run("backup", backup)


def test_a_folder_that_is_not_there(office, tmp_path):
    with pytest.raises(CommandError, match="could not be written: No such file or directory"):
        office.run("backup", tmp_path / "missing" / "backup.zip")


def test_a_missing_file_is_named_and_the_rest_is_kept(office, backup):
    storages["default"].delete(UsageFile.objects.get().original.path)
    with pytest.raises(CommandError, match=r"calls\.csv\) is missing from the file store"):
        office.run("backup", backup.with_name("second.zip"))
    manifest = json.loads(ZipFile(backup.with_name("second.zip")).read("manifest.json"))
    assert manifest["files"] == StoredFile.objects.count() - 1


@pytest.mark.parametrize("damage", ["cut short", "overwritten", "not a zip"])
def test_a_damaged_backup(office, backup, damage):
    whole = backup.read_bytes()
    start = ZipFile(backup).getinfo("tables/accounts.account.jsonl").header_offset + 90
    damaged = {
        "cut short": whole[: len(whole) // 2],
        "overwritten": whole[:start] + b"\0" * 10 + whole[start + 10 :],
        "not a zip": b"ban,amount\n",
    }
    backup.write_bytes(damaged[damage])
    with pytest.raises(CommandError, match="is not a whole Meetpoint backup"):
        office.run("restore", backup)


@pytest.mark.parametrize(
    "later", [{"migrations": [["ledger", "9999_later"]]}, {"format": "meetpoint-backup-99"}]
)
def test_a_backup_from_a_later_version(office, backup, later):
    manifest = json.loads(ZipFile(backup).read("manifest.json")) | later
    with ZipFile(backup, "w") as archive:
        archive.writestr("manifest.json", json.dumps(manifest))
    with pytest.raises(CommandError, match="A later version of Meetpoint made this backup"):
        office.run("restore", backup)
