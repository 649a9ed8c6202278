#!/usr/bin/env python3
"""Fails if a file includes one from a layer that its own does not link to, or if headers include
each other in a circle. The layers' links are read from their CMakeLists.txt. Also fails if code
other than the command line's spells one of its flags, which would mean nothing in Python or C++.

  scripts/check_layers.py [ROOT]
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path


def usable_layers(source: Path) -> dict[str, set[str]]:
    """For each layer, itself and those that it links to, directly or not."""
    texts = {path.parent.name: path.read_text("utf-8") for path in source.glob("*/CMakeLists.txt")}
    # mewc::mewc is the last layer's public name.
    texts = {layer: text.replace("mewc::mewc", "mewc_request") for layer, text in texts.items()}
    links = {layer: (set(re.findall(r"\bmewc_(\w+)", text)) & texts.keys()) - {layer}
             for layer, text in texts.items()}
    usable: dict[str, set[str]] = {}
    for layer in graphlib.TopologicalSorter(links).static_order():
        usable[layer] = {layer}.union(*(usable[other] for other in links[layer]))
    return usable


def front_end_faults(root: Path) -> Iterator[str]:
    table = (root / "src/request/option_table.cpp").read_text("utf-8")
    names = "|".join(re.findall(r'^ +\{"([a-z-]+)",', table, re.M))
    flag = re.compile(rf"(?<![\w-])(--({names})|-[a-z])(?![\w-])")
    for folder in "include", "src", "python":
        for path in sorted((root / folder).rglob("*")):
            # mewc-study is a user of the command line, and mewc-check has one of its own.
            programs = "src/cli", "src/checker", "python/mewc_study"
            if path.suffix not in (".cpp", ".hpp", ".py") or any(
                    path.is_relative_to(root / each) for each in programs):
                continue
            text = re.sub(r'""".*?"""', "", path.read_text("utf-8"), flags=re.S)
            if re.search(r'^#\s*include ["<](.*/)?cli/', text, re.M):
                yield f"{path}: includes a file of the command line"
            for literal in re.findall(r"""//.*|'(?:\\.|[^'\\])'|"((?:\\.|[^"\\\n])*)\"""", text):
                # Commands of other programs stand between backticks, or follow their names.
                if found := flag.search(re.sub(r"`.*?`|sbatch .*", "", literal)):
                    yield f"{path}: spells {found[0]}; name it with MEWC_OPTION"


def faults(root: Path) -> Iterator[str]:
    # The public headers, under mewc/, stand before every layer.
    usable = usable_layers(root / "src")
    usable["mewc"] = set()
    includes: dict[str, list[str]] = {}
    for folder in root / "include", root / "src":
        for path in sorted(folder.rglob("*.[ch]pp")):
            name = path.relative_to(folder)
            text = path.read_text("utf-8")
            includes[str(name)] = re.findall(r'^#\s*include "([^"]+)"', text, re.M)
            for included in includes[str(name)]:
                layer, own = included.split("/")[0], name.parts[0]
                if layer in usable and layer not in usable[own] | {"mewc"}:
                    yield f"{path}: includes {included}, but {own} does not link to {layer}"
                elif ".." in included:
                    yield f"{path}: includes {included}; name it from src/"
    try:
        graphlib.TopologicalSorter(includes).prepare()
    except graphlib.CycleError as error:
        yield f"these include each other: {', '.join(error.args[1][1:])}"


if __name__ == "__main__":
    top = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent
    sys.exit("\n".join([*faults(top), *front_end_faults(top)]) or 0)
