"""The JSON that mxsim writes, by the dotted names of docs/results.md."""

import json
from pathlib import Path
from typing import Any, NoReturn

from .command import Failure

Keys = dict[str, Any]


def flatten(tree: Keys, prefix: str = "") -> Keys:
    keys: Keys = {}
    for name, value in tree.items():
        keys |= flatten(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: value}
    return keys


class Result(Keys):
    """To ask for a field that it lacks is a failure, so that no table has a gap."""

    def __missing__(self, field: str) -> NoReturn:
        raise Failure(f"the result has no {field}")

    def group(self, name: str) -> Keys:
        """The fields under `name`, by the rest of their names."""
        fields = {
            field.removeprefix(f"{name}."): value for field, value in self.items() if field.startswith(f"{name}.")
        }
        return fields or self.__missing__(name)

    def total(self, group: str, *names: str) -> Any:
        return sum(self[f"{group}.{name}"] for name in names)


def read_result(file: Path) -> Result:
    return Result(flatten(json.loads(file.read_text("utf-8"))))
