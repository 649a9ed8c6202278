"""Keywords as settings of the library's options. Its table says which there are."""

import datetime
import difflib
import functools
import os
from collections.abc import Mapping
from typing import Any

from . import _core

# These concern the program's printing.
_NOT_KEYWORDS = {"json", "quiet", "verbose", "help", "version", "count"}
_OWN_KEYWORDS = ["weight", "node_weight", "group", "cost", "progress", "on_progress", "comm"]


@functools.cache
def _keywords(command: _core.Command) -> dict[str, bool]:
    """For each, whether it is a flag."""
    return {name.replace("-", "_"): is_flag for name, is_flag in _core.options(command).items()
            if name not in _NOT_KEYWORDS}


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.timedelta):
        return str(value.total_seconds())
    if isinstance(value, Mapping):
        return ",".join(f"{name}={int(item) if isinstance(item, bool) else item}"
                        for name, item in value.items())
    if isinstance(value, (list, tuple)):
        return ",".join(map(str, value))
    return os.fsdecode(value) if isinstance(value, (bytes, os.PathLike)) else str(value)


def _quota_text(quotas: Mapping[Any, Any]) -> str:
    """For each group a count, or (least, most) with None for no limit."""
    texts = []
    for group, limits in quotas.items():
        if isinstance(limits, (tuple, list)):
            limits = ":".join("" if limit is None else str(limit) for limit in limits)
        texts.append(f"{group}={limits}")
    return ",".join(texts)


def settings_of(command: _core.Command, options: Mapping[str, Any]) -> list[tuple[str, bytes]]:
    """None stands for the default."""
    settings = []
    for keyword, value in options.items():
        known = _keywords(command)
        if keyword not in known and keyword != "count":
            near = difflib.get_close_matches(keyword, [*known, *_OWN_KEYWORDS, "on_improvement"], 1)
            advice = f"did you mean {near[0]!r}?" if near else f"see `mewc-par help {command.name}`"
            raise TypeError(f"there is no keyword {keyword!r} here; {advice}")
        option = keyword.replace("_", "-")
        if keyword == "quota" and isinstance(value, Mapping):
            value = _quota_text(value) or None
        if value is None:
            continue
        if not known.get(keyword, True):
            if not (text := _text(value)):
                raise ValueError(f"{keyword}= is empty; pass a value, or None")
            settings.append((option, os.fsencode(text)))
        elif value not in (True, False):
            raise TypeError(f"{keyword} must be True or False, not {value!r}")
        elif value:
            settings.append((option, b""))
    return settings
