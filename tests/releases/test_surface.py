"""Nothing that a release offered has gone."""

import ast
import inspect
import subprocess
import sys
from functools import cache, reduce
from importlib import import_module

import pytest

from billing import api
from tariffs.moved_names import MOVED_MODULES, MOVED_NAMES
from tests.installs.install import ROOT
from tests.releases import RELEASES, surface

each_release = pytest.mark.parametrize("release", RELEASES, ids=str)
PARTS = ("commands", "routes", "api", "columns", "tasks", "variables", "migrations")


@each_release
@pytest.mark.parametrize("part", PARTS)
def test_all_that_was_released_is_still_there(release, part, db):
    released = set(release.read("surface")[part])
    assert released
    assert sorted(released - set(getattr(surface, part)())) == []


def why_unusable(module, name, parameters):
    try:
        value = reduce(getattr, name.split("."), import_module(module))
    except (ImportError, AttributeError) as error:
        return str(error)
    if not parameters:
        return None
    before_star, _, after_star = parameters.strip("()").partition("*")
    by_place, by_name = before_star.split(), after_star.split()
    signature = inspect.signature(
        getattr(value, "run", value) if hasattr(value, "delay") else value
    )
    taken = [name.rstrip("=") for name in by_place]
    if list(signature.parameters)[: len(taken)] != taken:
        return f"its first parameters were {taken}"
    required = [name for name in (*by_place, *by_name) if not name.endswith("=")]
    unnamed = [n for n, each in signature.parameters.items() if each.kind is each.POSITIONAL_ONLY]
    try:
        signature.bind(*unnamed, **{name: None for name in required if name not in unnamed})
        signature.bind(*by_place, **{name.rstrip("="): None for name in by_name})
    except TypeError as error:
        return str(error)
    return None


@each_release
def test_every_released_name_imports_and_takes_its_arguments(release):
    faults = {
        f"{module}.{name}": why
        for module, names in release.read("surface")["python"].items()
        for name, parameters in {"__name__": "", **names}.items()
        if (why := why_unusable(module, name, parameters))
    }
    assert faults == {}


@pytest.mark.parametrize(
    ("name", "parameters"),
    [
        ("no_such_name", ""),
        ("find_account", "(number)"),
        ("find_account", "()"),
        ("find_account", "(ban * exact=)"),
    ],
)
def test_a_break_is_seen(name, parameters):
    assert why_unusable("billing.accounts.lookups", name, parameters)


def test_an_old_path_gives_the_same_objects_in_a_new_process():
    script = """
import tariffs.receivables.security, django
django.setup()
import billing.review.models
from billing.review import drafts
from billing.invoices import issuing
from billing.accounts.bill_days import give_notice
from billing.bill_run import models, review
print(billing.review.models is models, drafts is review, issuing.__name__, give_notice.__module__)
"""
    printed = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert printed.split() == [
        "True",
        "True",
        "billing.bill_run.issuing",
        "billing.notices.bill_days",
    ]


@cache
def our_own_code():
    files = (file for top in (*surface.PACKAGES, "tests") for file in (ROOT / top).rglob("*.py"))
    # A story is told to released code, which has only the old paths.
    return {file: ast.parse(file.read_text()) for file in files if not file.match("story*.py")}


def test_our_own_code_uses_only_the_new_paths():
    old = {*MOVED_MODULES, *(f"{at}.{name}" for at, names in MOVED_NAMES.items() for name in names)}
    used = [
        f"{file}: {path}"
        for file, tree in our_own_code().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Import | ast.ImportFrom)
        for alias in node.names
        for module in [getattr(node, "module", alias.name)]
        for path in old & {module, f"{module}.{alias.name}"}
    ]
    assert used == []


def test_no_file_is_left_at_an_old_path():
    assert MOVED_MODULES.keys().isdisjoint(name for name, _ in surface.modules())


def test_every_task_pins_its_name():
    tasks = [
        (file, {keyword.arg for keyword in node.keywords})
        for file, tree in our_own_code().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "background_task"
        if not file.is_relative_to(ROOT / "tests")
    ]
    assert len(tasks) == len(list(surface.tasks()))
    assert [file for file, keywords in tasks if "name" not in keywords] == []


def test_the_manual_lists_the_whole_scripting_api():
    manual = (ROOT / "docs" / "scripting.md").read_text()
    assert [name for name in api.__all__ if f"`{name}" not in manual] == []
