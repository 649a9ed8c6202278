"""The folder of a study. study.json says what all its runs share, and runs/ has a file for each.

A run's file is the solver's JSON with one more key, "study". It appears by a rename, so a kill
leaves the whole of it or nothing.
"""

import contextlib
import csv
import fcntl
import hashlib
import json
import os
import shlex
import uuid
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

from . import StudyError
from .arguments import Study
from .plan import Layout, Run

REPORTS = "report.html", "runs.csv", "workers.csv", "summary.csv", "summary.tex", "runs", "plots"


@dataclass(frozen=True)
class Point:
    seconds: float
    weight: Decimal
    bound: Decimal | None


@dataclass(frozen=True)
class Record:
    """A run that has ended. A failed one has only `status` and `study` in its result."""

    run: Run
    result: dict[str, Any]
    trace: list[Point]

    def __getitem__(self, key: str) -> Any:
        return self.result.get(key)

    def noted(self, key: str) -> Any:
        """What the study knows of the run, and the solver does not."""
        return self.result["study"].get(key)

    @property
    def failed(self) -> bool:
        return bool(self["status"] == "failed")

    @property
    def weight(self) -> Decimal | None:
        return None if self["weight"] is None else Decimal(self["weight"])

    @property
    def bound(self) -> Decimal | None:
        return None if self["bound"] is None else Decimal(self["bound"])

    @property
    def count(self) -> int | None:
        """Of the cliques, if the run has counted them all."""
        return self.result.get("count") if self["stopped_by"] == "finished" else None

    @property
    def wall_seconds(self) -> float | None:
        """With the launch. A simulation has none."""
        return None if self.noted("wall_seconds") is None else float(self.noted("wall_seconds"))

    @property
    def seconds(self) -> float:
        return float(self.noted("simulated_seconds") or self["seconds"])

    @property
    def solving_seconds(self) -> float:
        """Without reading and sharing the graph."""
        return float(sum(phase["max"] for phase in self["phases"]))

    @property
    def search_seconds(self) -> float:
        """Also without the set-up and the warm start. A heuristic has no such phase."""
        return (float(sum(phase["max"] for phase in self["phases"] if phase["name"] == "search"))
                or self.solving_seconds)

    def total(self, key: str) -> float:
        return float(sum(worker[key] for worker in self["workers"]))


def digest_of(path: str) -> str:
    if not os.path.isfile(path):
        remedy = (f"name the graphs in it, as in {shlex.quote(path.rstrip('/'))}/*.clq"
                  if os.path.isdir(path) else "each run reads the graph anew")
        raise StudyError(f"{path}: is no regular file; {remedy}" if os.path.exists(path)
                         else f"{path}: no such file")
    digest = hashlib.sha256()
    with open(path, "rb") as file:
        while block := file.read(1 << 20):
            digest.update(block)
    return digest.hexdigest()


def conditions_of(study: Study) -> dict[str, Any]:
    """Runs that differ in any of these cannot be compared."""
    values = (word.rpartition("=")[2].removeprefix("@") for word in study.options.words)
    return {"options": study.options.words, "weak": study.weak, "simulated": study.simulated,
            "files": [digest_of(value) for value in values if os.path.isfile(value)]}


def describe(conditions: dict[str, Any]) -> str:
    words = [*(["--weak", str(conditions["weak"])] if conditions["weak"] else []),
             *(["--launcher", "smpirun"] if conditions["simulated"] else []),
             *(["--", *conditions["options"]] if conditions["options"] else [])]
    return shlex.join(words) or "none"


class Folder:
    def __init__(self, study: Study) -> None:
        """Only reads. Raises StudyError if the folder holds another study."""
        self.path = study.output
        self.runs = self.path / "runs"
        wanted = conditions_of(study)
        self.index: dict[str, Any] = {"conditions": wanted, "graphs": {}, "algorithms": [],
                                      "commands": []}
        self.is_new = True
        if (self.path / "study.json").exists():
            self._adopt(wanted)
        elif taken := [name for name in REPORTS if (self.path / name).exists()]:
            raise StudyError(f"{self.path / taken[0]} is not of a study that can be resumed; "
                             "choose another --output")

    def _adopt(self, wanted: dict[str, Any]) -> None:
        try:
            index = json.loads((self.path / "study.json").read_text("utf-8"))
            held, named = index["conditions"], describe(index["conditions"])
        except (ValueError, KeyError, TypeError):
            raise StudyError(f"{self.path / 'study.json'} is damaged or is another program's; "
                             "choose another --output") from None
        if held == wanted:
            self.index, self.is_new = index, False
        # Options with which nothing worked may be mended.
        elif not all(record.failed for record in self.records()):
            cause = (f"with other options ({named})" if named != describe(wanted)
                     else "that read other contents from a file that the options name")
            raise StudyError(f"{self.path} holds runs {cause}; choose another --output")

    def name_graphs(self, paths: list[str]) -> dict[str, str]:
        """The paths by their names in the study: the file's own, unless two graphs share that."""
        known: dict[str, dict[str, str]] = self.index["graphs"]
        paths = list({os.path.abspath(path): path for path in paths}.values())
        uses = Counter(os.path.basename(path) for path in paths)
        named = {}
        for path in paths:
            base = os.path.basename(path)
            entry = {"path": os.path.abspath(path), "sha256": digest_of(path)}
            same = (name for name, other in known.items() if other["path"] == entry["path"]
                    or (os.path.basename(name), other["sha256"]) == (base, entry["sha256"]))
            name = next(same, path if uses[base] > 1 or base in known else base)
            if known.setdefault(name, entry)["sha256"] != entry["sha256"]:
                if any(each.run.graph == name and not each.failed for each in self.records()):
                    raise StudyError(f"{path} is not the graph that {self.path} holds runs of; "
                                     "rename it, or choose another --output")
                known[name] = entry
            named[name] = path
        return named

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        self.path.mkdir(parents=True, exist_ok=True)
        with (self.path / ".lock").open("w") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise StudyError(f"another mewc-study is at work in {self.path}") from None
            except OSError:
                pass  # Some cluster file systems have no locks.
            yield

    def register(self, study: Study) -> None:
        for stale in self.runs.glob("*.json") if self.is_new else []:
            stale.unlink()
        self.is_new = False
        for key, items in (("algorithms", study.algorithms),
                           ("commands", [shlex.join(["mewc-study", *study.words])])):
            self.index[key] = list(dict.fromkeys([*self.index[key], *items]))
        self.write("study.json", json.dumps(self.index, indent=2) + "\n")
        self.runs.mkdir(exist_ok=True)

    def scratch(self) -> Path:
        """A name that no other process has, even on another node."""
        return self.path / f".{uuid.uuid4().hex}.part"

    def clear_scratch(self) -> None:
        for path in self.path.glob(".*.part"):
            path.unlink(missing_ok=True)

    def write(self, name: str, text: str) -> None:
        scratch = self.scratch()
        with scratch.open("w", encoding="utf-8", errors="replace", newline="") as file:
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(self.path / name)

    def trace_of(self, run: Run) -> Path:
        return self.runs / f"{run.name}.csv"

    def keep(self, run: Run, notes: dict[str, Any], printed: str) -> None:
        """`printed` is spliced in as text, since its weights may have more digits than a float."""
        own = json.dumps({**asdict(run), **notes})
        self.write(f"runs/{run.name}.json", f'{{\n  "study": {own},{printed.lstrip()[1:]}')

    def is_done(self, run: Run) -> bool:
        record = None if self.is_new else self.read(self.runs / f"{run.name}.json")
        return record is not None and not record.failed

    def read(self, path: Path) -> Record | None:
        """Nothing for a file that is missing or damaged, whose run is then made again."""
        try:
            result = json.loads(path.read_text("utf-8"), parse_float=Decimal)
            own = result["study"]
            run = Run(own["graph"], own["algorithm"], Layout(**own["layout"]), own["seed"],
                      own["path"])
            record = Record(run, result, [])
            if record.weight is not None:
                record.trace.extend(self._read_trace(record))
        except (FileNotFoundError, ValueError, KeyError, TypeError, ArithmeticError):
            return None
        return record if path.stem == run.name else None

    def _read_trace(self, record: Record) -> list[Point]:
        # In a simulation, the solver's clock begins with the real time that reading took.
        shift = record.seconds - float(record["seconds"])
        csv.field_size_limit(1 << 30)
        with self.trace_of(record.run).open(encoding="utf-8", errors="replace", newline="") as file:
            return [Point(max(1e-6, float(row["seconds"]) + shift), Decimal(row["weight"]),
                          Decimal(row["bound"]) if row.get("bound") else None)
                    for row in csv.DictReader(file)]

    def records(self) -> list[Record]:
        """All in the folder, with graphs and algorithms in the order of their first mention."""
        graphs, algorithms = ({name: place for place, name in enumerate(self.index[key])}
                              for key in ("graphs", "algorithms"))
        found = filter(None, map(self.read, self.runs.glob("*.json")))
        return sorted(found, key=lambda each: (
            graphs.get(each.run.graph, 0), algorithms.get(each.run.algorithm, 0),
            each.run.layout.workers, each.run.layout, each.run.seed))
