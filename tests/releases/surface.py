"""Lists all that the code on the path offers to other programs. Run as a script, it prints JSON."""

import ast
import dataclasses
import hashlib
import inspect
import json
import re
from importlib import import_module
from pathlib import Path

PACKAGES = ("billing", "portal", "tariffs")
# Their members are reached through commands, routes and the API, which are listed as such.
FRAMEWORKS = ("django.contrib.admin", "django.core", "django.forms", "django.views", "rest_", "drf")


def surface():
    return {
        "commands": sorted(commands()),
        "routes": sorted(routes()),
        "api": sorted(api()),
        "columns": sorted(columns()),
        "tasks": sorted(tasks()),
        "variables": sorted(variables()),
        "migrations": sorted(migrations()),
    }


def commands():
    from django.core.management import get_commands, load_command_class

    for name, app in get_commands().items():
        if app.startswith(PACKAGES):
            for action in load_command_class(app, name).create_parser("meetpoint", name)._actions:
                for flag in action.option_strings or [action.dest.upper()]:
                    yield f"{name} {flag}"
                    yield from (f"{name} {flag} {choice}" for choice in action.choices or ())


def routes(patterns=None, path="", namespace=""):
    from django.urls import get_resolver

    for entry in get_resolver().url_patterns if patterns is None else patterns:
        whole = path + str(entry.pattern)
        if hasattr(entry, "url_patterns"):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from routes(entry.url_patterns, whole, inner)
        elif entry.name != "app_list":  # Its pattern lists the apps, and so changes as they grow.
            yield f"/{whole} {namespace}{entry.name or ''}".strip()


def api():
    """Each operation, with its parameters and the fields that it takes and gives, at any depth."""
    from drf_spectacular.settings import spectacular_settings

    schema = spectacular_settings.DEFAULT_GENERATOR_CLASS().get_schema(public=True)

    def fields(node, path):
        if "$ref" in node:
            node = schema["components"]["schemas"][node["$ref"].rpartition("/")[2]]
        if "type" in node:
            yield f"{path} is {node['type']}"
        yield from (f"{path} may be {value}" for value in node.get("enum", ()))
        for part in (*node.get("allOf", ()), *node.get("oneOf", ())):
            yield from fields(part, path)
        if "items" in node:
            yield from fields(node["items"], f"{path}[]")
        for name, field in node.get("properties", {}).items():
            yield from fields(field, f"{path}.{name}")

    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            name = f"{method.upper()} {path}"
            yield name
            yield from (f"{name} ?{each['name']}" for each in operation.get("parameters", ()))
            bodies = {"request": operation.get("requestBody", {}), **operation["responses"]}
            for side, body in bodies.items():
                if side == "request" or side.startswith("2"):
                    for content in body.get("content", {}).values():
                        yield from set(fields(content.get("schema", {}), f"{name} {side}"))


def columns():
    from billing.setup.kinds import SETUP_FILES

    return (f"{kind.name}.csv {column}" for kind in SETUP_FILES for column in kind.layout.columns)


def tasks():
    from portal import celery_app

    celery_app.loader.import_default_modules()
    return (name for name in celery_app.tasks if name.startswith(PACKAGES))


def variables():
    return {
        name for _, file in modules() for name in re.findall(r"MEETPOINT_\w+", file.read_text())
    }


def migrations():
    from django.db.migrations.loader import MigrationLoader

    for (app, name), migration in MigrationLoader(None).disk_migrations.items():
        if migration.__module__.startswith(PACKAGES):
            text = Path(inspect.getfile(type(migration))).read_text()
            yield f"{app} {name} {hashlib.sha256(text.encode()).hexdigest()}"


def modules():
    for package in PACKAGES:
        root = Path(import_module(package).__file__).parent
        for file in sorted(root.rglob("*.py")):
            if "migrations" not in file.parts and file.stem != "__main__":
                parts = file.relative_to(root.parent).with_suffix("").parts
                yield ".".join(parts).removesuffix(".__init__"), file


def python_names():
    """By module, each public name that it defines, with its parameters if it can be called."""
    found = {}
    for name, file in modules():
        module, names = import_module(name), found.setdefault(name, {})
        for own in {*_defined(ast.parse(file.read_text()).body), *getattr(module, "__all__", ())}:
            if hasattr(module, own):
                names[own] = parameters(value := getattr(module, own))
                for member in _members(value):
                    names[f"{own}.{member}"] = parameters(getattr(value, member, None))
    return found


def parameters(value):
    """Such as "a b= * c", where = marks a default. Blank where there are none to list."""
    value = getattr(value, "run", value) if hasattr(value, "delay") else value
    is_record = inspect.isclass(value) and dataclasses.is_dataclass(value)
    if not (inspect.isfunction(value) or inspect.ismethod(value) or is_record):
        return ""
    listed = []
    for each in inspect.signature(value).parameters.values():
        if each.kind is each.KEYWORD_ONLY and "*" not in listed:
            listed.append("*")
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            listed.append(each.name + "=" * (each.default is not each.empty))
    return f"({' '.join(listed)})"


def _defined(statements):
    for statement in statements:
        targets = getattr(statement, "targets", None) or [getattr(statement, "target", None)]
        names = [n.id for t in filter(None, targets) for n in ast.walk(t) if hasattr(n, "id")]
        for name in (getattr(statement, "name", "_"), *names):
            if not name.startswith("_"):
                yield name


def _members(value):
    if not inspect.isclass(value) or not value.__module__.startswith(PACKAGES):
        return []
    if any(base.__module__.startswith(FRAMEWORKS) for base in value.__mro__):
        return []
    try:
        (node,) = ast.parse(inspect.getsource(value)).body
    except (OSError, IndentationError):
        return []
    return [name for name in _defined(node.body) if name != "Meta" and hasattr(value, name)]


if __name__ == "__main__":
    import django

    django.setup()
    print(json.dumps(surface() | {"python": python_names()}, indent=0, sort_keys=True))
