"""Scripts, checkpoints and solution files that were written for an earlier release still work."""

import configparser
import re
import shutil
from decimal import Decimal
from pathlib import Path

from program import FRIENDS, ROOT, ProgramTest

RELEASED = configparser.ConfigParser()
RELEASED.read_string(Path(__file__).with_name("released.ini").read_text("utf-8"))
# These files must never be made again: they stand for what users have on their disks.
FIXTURES = ROOT / "tests" / "solve" / "checkpoint" / "fixtures"


def keys_of(value, prefix=""):
    """Nested keys are joined with dots, and lists are looked through."""
    if isinstance(value, list):
        for item in value:
            yield from keys_of(item, prefix)
    elif isinstance(value, dict):
        for key, item in value.items():
            yield prefix + key
            yield from keys_of(item, f"{prefix}{key}.")


class Released(ProgramTest):
    def assert_kept(self, command, kind, present):
        self.assertEqual(set(RELEASED[command][kind].split()) - set(present), set(), command)

    def test_options(self):
        for command in RELEASED.sections():
            topics = [command, "methods"] if command in ("solve", "estimate") else [command]
            text = "".join(self.call("help", topic).stdout for topic in topics)
            offered = re.findall(r"(?<![\w-])--?[a-z][a-z-]*", text)
            self.assert_kept(command, "options", offered)

    def test_json_keys(self):
        for command, words in (("solve", ["--top", 2, "--runs", 2, "-o", "best.sol"]),
                               ("verify", ["best.sol"]), ("enumerate", []), ("info", []),
                               ("estimate", [])):
            self.assert_kept(command, "keys", keys_of(self.json(command, FRIENDS, *words)))

    def test_solution_files(self):
        """In each graph, only the stored pair has the stored weight."""
        for name, graph, solution, weight in (
                ("one.clq", "p edge 3 2\ne 1 2 9\ne 2 3 5\n", "2 5\n2 3\n", 5),
                ("zero.txt", "0 1 -4\n1 2 3\n", "2 -4\n0 1\n", -4),
                ("names.csv", 'from,to,weight\nZoé,"Lee ""Jr""",4.75\nZoé,Ana,6\n',
                 '2 4.75\n"Zoé" "Lee \\"Jr\\""\n', Decimal("4.75"))):
            with self.subTest(name):
                self.write(name, graph)
                self.write("old.sol", solution)
                verdict = self.json("verify", name, "old.sol")
                self.assertEqual((verdict["valid"], verdict["size"], verdict["weight"]),
                                 (True, 2, weight))
                self.assertGreater(self.json(name, "--initial", "old.sol")["weight"], weight)

    def resume(self, name, *words, version=2):
        """The result from a checkpoint that was saved half-way."""
        shutil.copy(FIXTURES / f"{name}-v{version}.ckpt", self.folder / "run.ckpt")
        resumed = self.json(*words, "--checkpoint", "run.ckpt")
        self.assertEqual((resumed["resumed"], resumed["stopped_by"]), (True, "finished"))
        return resumed

    def test_version_2_checkpoints(self):
        for name, options in (
                ("exact", "--top 3"), ("semidefinite", "--top 3"), ("linear", ""),
                ("disjoint", "--disjoint 3"),
                ("question", "--minimize --size 6 --include 1 --exclude 3 --all-optimal")):
            with self.subTest(name):
                words = [FIXTURES / "graph.clq", *options.split()]
                resumed, fresh = self.resume(name, *words), self.json(*words)
                for key in "status", "weight", "vertices", "cliques":
                    self.assertEqual(resumed.get(key), fresh.get(key))

    def test_version_3_checkpoints(self):
        graph, conflicts = FIXTURES / "graph.clq", FIXTURES / "conflicts.clq"
        for name, words, options in (
                ("trees", [graph], "--top 3"),
                ("budget", [graph, "--vertex-table", FIXTURES / "table.csv"],
                 "--budget 60 --quota a=2:"),
                ("kernel", [conflicts], "--complement --tune elimination=0"),
                ("count", ["enumerate", conflicts],
                 "--complement --all --count --by-size --max-size 5")):
            with self.subTest(name):
                words = [*words, *options.split()]
                resumed, fresh = self.resume(name, *words, version=3), self.json(*words)
                for key in "status", "weight", "cliques", "counts":
                    self.assertEqual(resumed.get(key), fresh.get(key))

    def test_a_version_2_checkpoint_of_a_list(self):
        words = ["enumerate", FIXTURES / "graph.clq", "--all", "--size", 8, "--limit", 5000]
        shutil.copy(FIXTURES / "list-v2.txt", self.folder / "resumed.txt")
        self.assertEqual(self.resume("list", *words, "-o", "resumed.txt")["count"], 60)
        self.call(*words, "-o", "fresh.txt")
        self.assertCountEqual(self.read("resumed.txt").splitlines(),
                              self.read("fresh.txt").splitlines())
