"""Runs the command, and turns its messages into exceptions."""

from __future__ import annotations

import os
import shutil
import subprocess
from typing import Mapping, Sequence, Union

Value = Union[str, float, "os.PathLike[str]"]
Option = Union[None, bool, Value, Sequence[Value], Mapping[str, Union[Value, Sequence[Value]]]]

BAD_INPUT = 2


class PairfitError(RuntimeError):
    """The command is missing, or failed."""


class InputError(PairfitError, ValueError):
    """The data or an option were refused. The message names the cause and the remedy."""


class PairfitWarning(UserWarning):
    """A warning of a result, or a verdict other than `consistent`."""


def flags_of(name: str, value: Option) -> list[str]:
    flag = "--" + name.replace("_", "-")
    # NumPy's arrays and scalars become Python's own.
    value = getattr(value, "tolist", lambda: value)()
    if value is None or value is False:
        return ["--no-periodic"] if name == "periodic" and value is False else []
    if value is True:
        return [flag]
    if isinstance(value, Mapping):
        return [flag + "=" + ",".join(f"{key}={_text(each, ':')}" for key, each in value.items())]
    return [f"{flag}={_text(value, ',')}"]


def _text(value: object, separator: str) -> str:
    return separator.join(map(str, value)) if isinstance(value, (list, tuple)) else str(value)


def run(command: str, paths: Sequence[str], options: Mapping[str, Option]) -> str:
    """Returns what it prints. The environment variable PAIRFIT may name the program."""
    program = shutil.which(os.environ.get("PAIRFIT", "pairfit"))
    if program is None:
        raise PairfitError("The command pairfit was not found. Install it with npm, or set PAIRFIT to its path.")
    flags = [word for name, value in options.items() for word in flags_of(name, value)]
    done = subprocess.run([program, command, *paths, *flags], stdin=subprocess.DEVNULL, capture_output=True)
    if done.returncode != 0:
        text = done.stderr.decode("utf-8", "replace")
        # Lines of progress may come first.
        message = ("\n" + text).partition("\npairfit: ")[2] or text
        raise (InputError if done.returncode == BAD_INPUT else PairfitError)(message.strip())
    return done.stdout.decode("utf-8")
