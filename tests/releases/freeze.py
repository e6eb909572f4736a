"""Makes a release's folder with the release's own code: python -m tests.releases.freeze NAME

It needs git, pg_dump, and the PostgreSQL and Redis servers that the service tests use.
"""

import gzip
import json
import subprocess
import sys
import tarfile
from pathlib import Path
from tempfile import TemporaryDirectory

from tests.installs.install import ROOT, Install
from tests.installs.servers import REDIS_URL, scratch_database, scratch_redis
from tests.releases import RELEASES

HERE = Path(__file__).parent


def freeze(release, scratch):
    code, data, frozen = scratch / "code", scratch / "data", release.folder
    frozen.mkdir()
    code.mkdir()
    archive = subprocess.check_output(["git", "archive", release.commit], cwd=ROOT)
    subprocess.run(["tar", "-x"], input=archive, cwd=code, check=True)

    def run(script, *args, folder=data, **variables):
        variables |= {"PYTHONPATH": str(code), "DJANGO_SETTINGS_MODULE": "portal.settings"}
        return Install(folder, program=(sys.executable, script), **variables).run(*args)

    manage = code / "manage.py"
    run(HERE / "story.py", "tell")
    run(manage, "verify")
    run(manage, "backup", frozen / "backup.zip")
    (frozen / "invoices.json").write_text(run(manage, "export_invoices"))
    (frozen / "surface.json").write_text(run(HERE / "surface.py"))

    with scratch_redis() as redis:
        run(HERE / "story.py", "queue", REDIS_URL=REDIS_URL)
        queues = {q: [*map(_unsigned, redis.lrange(q, 0, -1))] for q in ("rating", "pdf", "mail")}
    (frozen / "queues.json").write_text(json.dumps(queues, indent=1) + "\n")

    with tarfile.open(frozen / "data.tar.gz", "w:gz") as folder:
        for name in ("meetpoint.sqlite3", "files", "inputs"):
            folder.add(data / name, name)

    with scratch_database() as url:
        run(manage, "restore", frozen / "backup.zip", folder=scratch / "other", DATABASE_URL=url)
        options = ("--no-owner", "--no-privileges", "--rows-per-insert=100")
        dump = subprocess.check_output(["pg_dump", *options, url], text=True)
    # Lines that begin with a backslash are for psql, which the tests do not need.
    statements = (line for line in dump.splitlines(True) if not line.startswith("\\"))
    (frozen / "postgresql.sql.gz").write_bytes(gzip.compress("".join(statements).encode()))


def _unsigned(message):
    """Less the name of the host that sent it."""
    message = json.loads(message)
    message["headers"]["origin"] = "the release"
    return message


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        freeze(next(each for each in RELEASES if each.name == sys.argv[1]), Path(scratch))
