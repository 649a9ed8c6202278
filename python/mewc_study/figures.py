"""What follows from the runs: quality, time to target, scaling, and whether they agree."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import mean, median, stdev
from typing import TypeVar

from .arguments import Study
from .folder import Record
from .plan import Layout, Run

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)
MOST_LISTED_FAILURES = 10


def grouped(items: Iterable[Item], key: Callable[[Item], Key]) -> dict[Key, list[Item]]:
    groups: dict[Key, list[Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def best_first(weights: Iterable[Decimal | None], sign: int) -> list[Decimal]:
    return sorted((weight for weight in weights if weight is not None), reverse=sign > 0)


@dataclass(frozen=True)
class Scaling:
    """Against the layout with the fewest workers."""

    speed_up: float
    efficiency: float
    search_efficiency: float
    # Nothing where the runs did different amounts of work; speed is then nodes per second.
    extra_nodes: float | None


@dataclass
class Cell:
    """The runs of one graph, algorithm and layout, which differ in their seeds."""

    graph: str
    algorithm: str
    layout: Layout
    # Those that did not fail.
    records: list[Record]
    failed: int
    # 1, or -1 where lighter is better.
    sign: int
    target: Decimal | None
    scaling: Scaling | None = None

    @property
    def runs(self) -> int:
        return len(self.records) + self.failed

    @property
    def proved(self) -> int:
        return sum(each["status"] in ("optimal", "infeasible") for each in self.records)

    @property
    def weights(self) -> list[Decimal]:
        """Best first."""
        return best_first((each.weight for each in self.records), self.sign)

    @property
    def best(self) -> Decimal | None:
        return next(iter(self.weights), None)

    @property
    def mean(self) -> Decimal | None:
        return mean(self.weights) if self.weights else None

    @property
    def deviation(self) -> Decimal | None:
        return stdev(self.weights) if len(self.weights) > 1 else None

    @property
    def bound(self) -> Decimal | None:
        """The tightest."""
        return next(iter(best_first((each.bound for each in self.records), -self.sign)), None)

    @property
    def count(self) -> int | None:
        return next((each.count for each in self.records if each.count is not None), None)

    def seconds_to_target(self, record: Record) -> float | None:
        return next((point.seconds for point in record.trace if self.target is not None
                     and self.sign * point.weight >= self.sign * self.target), None)

    @property
    def hits(self) -> list[float]:
        return [seconds for seconds in map(self.seconds_to_target, self.records) if seconds]

    @property
    def success_rate(self) -> float | None:
        return None if self.target is None else len(self.hits) / self.runs

    @property
    def time_to_target(self) -> float | None:
        return median(self.hits) if self.hits else None

    @property
    def expected_time_to_target(self) -> float | None:
        """With a new seed after each miss, so that a method pays for its misses."""
        spent = sum(self.seconds_to_target(each) or each.seconds for each in self.records)
        return spent / len(self.hits) if self.hits else None

    def middle(self, measure: Callable[[Record], float | None]) -> float | None:
        values = [value for value in map(measure, self.records) if value is not None]
        return float(median(values)) if values else None

    @property
    def seconds(self) -> float | None:
        return self.middle(lambda each: each.seconds)

    @property
    def nodes(self) -> float | None:
        return self.middle(lambda each: float(each["nodes"]))

    @property
    def steals(self) -> float | None:
        return self.middle(lambda each: each.total("steals"))

    @property
    def busy_share(self) -> float | None:
        return self.middle(lambda each: mean(busy_shares(each)) if each["workers"] else None)

    @property
    def typical(self) -> Record:
        """The run with the median time."""
        return sorted(self.records, key=lambda each: each.seconds)[len(self.records) // 2]


def busy_shares(record: Record) -> list[float]:
    return [min(1, float(worker["busy_seconds"]) / max(1e-9, record.search_seconds))
            for worker in record["workers"]]


def add_scaling(series: Sequence[Cell], weak: bool) -> None:
    """For one algorithm's cells on one graph or one family, by rising number of workers."""
    same_work = not weak and all(each["stopped_by"] != "time-limit"
                                 for cell in series for each in cell.records)

    def ratio(cell: Cell, measure: Callable[[Record], float]) -> float:
        # A run may have been too short for the clock, or have needed no node.
        return (cell.middle(measure) or 1e-9) / (series[0].middle(measure) or 1e-9)

    for cell in series:
        nodes = ratio(cell, lambda each: float(each["nodes"]))
        work = 1 if same_work else nodes
        speed_up = work / ratio(cell, lambda each: each.seconds)
        ideal = cell.layout.workers / series[0].layout.workers
        cell.scaling = Scaling(speed_up, speed_up / ideal,
                               work / ratio(cell, lambda each: each.search_seconds) / ideal,
                               nodes - 1 if same_work else None)


def contradictions(records: Sequence[Record], sign: int) -> Iterator[str]:
    """Among one graph's runs. Every clique was checked, so one that beats a bound refutes it."""
    counted = grouped((each for each in records if each.count is not None), lambda each: each.count)
    if len(counted) > 1:
        yield "WRONG: " + ", but ".join(f"{runs[0].run} counts {count}"
                                        for count, runs in counted.items()) + "."
    weights = best_first((each.weight for each in records), sign)
    if not weights:
        return
    finder = next(each.run for each in records if each.weight == weights[0])
    for each in records:
        limit = each.weight if each["status"] == "optimal" else each.bound
        if each["status"] == "infeasible":
            claim = "that there is no clique"
        elif limit is not None and sign * limit < sign * weights[0]:
            claim = f"that no clique is better than {limit}"
        else:
            continue
        yield f"WRONG: {each.run} proves {claim}, but {finder} finds {weights[0]}."


def failures(planned: Sequence[Run], records: Sequence[Record]) -> Iterator[str]:
    names = {run.name for run in planned}
    failed = [each for each in records if each.failed and each.run.name in names]
    causes = list(grouped(failed, lambda each: str(each.noted("error"))).items())
    for cause, runs in causes[:MOST_LISTED_FAILURES]:
        others = f", and {len(runs) - 1} more" if len(runs) > 1 else ""
        yield f"FAILED: {runs[0].run}{others}: {cause}"
    if len(causes) > MOST_LISTED_FAILURES:
        yield "FAILED: further runs, which runs.csv lists."
    if missing := names - {each.run.name for each in records}:
        yield (f"INCOMPLETE: {len(missing)} of {len(names)} runs have not ended. The same command "
               "makes them.")


def doubts(records: Sequence[Record]) -> Iterator[str]:
    for key, what in ("processor", "processors"), ("commit", "builds"), ("simd", "vector paths"):
        if len({each[key] for each in records if each["workers"]}) > 1:
            yield f"The runs were made with different {what}, so their times may not compare."
    if crowded := {each.run.layout for each in records
                   if each.run.layout.workers > (each.noted("cores") or each.run.layout.workers)}:
        yield (f"There were more workers than cores in {', '.join(map(str, sorted(crowded)))}, so "
               "those times say nothing about scaling.")


@dataclass(frozen=True)
class Findings:
    study: Study
    records: list[Record]
    cells: list[Cell]
    # By graph or family, and algorithm: the cells of those that ran on several layouts.
    series: dict[tuple[str, str], list[Cell]]
    # These fail the study.
    faults: list[str]
    warnings: list[str]


def findings_of(study: Study, planned: Sequence[Run], records: list[Record]) -> Findings:
    sign = -1 if study.options.minimize else 1
    cells: list[Cell] = []
    faults: list[str] = []
    for graph, runs in grouped(records, lambda each: each.run.graph).items():
        faults += contradictions(runs, sign)
        target = study.options.target
        if target is None:
            target = next(iter(best_first((each.weight for each in runs), sign)), None)
        for method, own in grouped(runs, lambda each: (each.run.algorithm,
                                                       each.run.layout)).items():
            ended = [each for each in own if not each.failed]
            cells.append(Cell(graph, *method, ended, len(own) - len(ended), sign, target))

    family = f"G(n, 0.5) from n = {study.weak}" if study.weak else None
    timed = (cell for cell in cells if cell.records)
    series = {key: sorted(group, key=lambda cell: (cell.layout.workers, cell.layout))
              for key, group in grouped(timed, lambda cell: (family or cell.graph,
                                                             cell.algorithm)).items()
              if len(group) > 1}
    for group in series.values():
        add_scaling(group, weak=bool(study.weak))
    return Findings(study, records, cells, series, [*faults, *failures(planned, records)],
                    list(doubts([each for each in records if not each.failed])))
