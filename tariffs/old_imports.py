"""Makes each path in `moved_names` importable. It is here because every package may import it."""

import sys
from collections.abc import Mapping, Sequence
from functools import partial
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

from tariffs.moved_names import MOVED_MODULES, MOVED_NAMES


class OldImports(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MOVED_MODULES:
            is_package = any(old.startswith(f"{name}.") for old in MOVED_MODULES)
            return ModuleSpec(name, _SameModule(), is_package=is_package)
        if name in MOVED_NAMES and (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _WithMovedNames(name, spec.origin)
            return spec
        return None


class _SameModule(Loader):
    """The old path gives the very module, so that a model or task is not defined twice."""

    def exec_module(self, module: ModuleType) -> None:
        # A package stays an empty one, whose old sub-modules are then looked up in the table.
        if not hasattr(module, "__path__"):
            sys.modules[module.__name__] = import_module(MOVED_MODULES[module.__name__])


class _WithMovedNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_moved, module.__name__, MOVED_NAMES[module.__name__])
        super().exec_module(module)


def _moved(module: str, moved: Mapping[str, str], name: str) -> object:
    if name not in moved:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    home, _, new_name = moved[name].rpartition(".")
    return getattr(import_module(home), new_name)


def keep_old_imports() -> None:
    if not any(isinstance(finder, OldImports) for finder in sys.meta_path):
        sys.meta_path.insert(0, OldImports())
