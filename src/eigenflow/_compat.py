"""Modules that released pickles name, and that have moved since."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

# For each old module, the home of each name in it today.
_HOMES = {
    "eigenflow.files.results": {"from_bytes": "eigenflow.saving"},
    "eigenflow.circular.new_points": {"Decoder": "eigenflow.pipeline.new_points"},
    "eigenflow.methods.verdict": {"Choice": "eigenflow.options"},
    "eigenflow.constants.inference": {"Inference": "eigenflow.inference.theorem"},
}
_FOLDERS = {name.rpartition(".")[0] for name in _HOMES}


class _MovedModules(MetaPathFinder, Loader):
    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in _HOMES or fullname in _FOLDERS:
            return ModuleSpec(fullname, self, is_package=fullname in _FOLDERS)
        return None

    def exec_module(self, module: ModuleType) -> None:
        for name, home in _HOMES.get(module.__name__, {}).items():
            setattr(module, name, getattr(import_module(home), name))


def keep_old_names() -> None:
    sys.meta_path.append(_MovedModules())
