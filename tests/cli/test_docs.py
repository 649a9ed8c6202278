"""The manual is true: its sessions are replayed, and it names every option and key.

In a ```console block, a line that starts with "$ " is run and the lines below it must be its
standard output. "..." stands for any text.
"""

import os
import re
import subprocess
from pathlib import Path

from program import FRIENDS, MPIRUN, PATIENCE, PROGRAM, ROOT, ProgramTest

REFERENCE = ROOT / "docs" / "command-line.md"


def commands_of(page):
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        yield from re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M)


def prose_of(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


def anchors_of(page):
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose_of(page), re.M)]


class Manual(ProgramTest):
    def replay(self, page):
        (self.folder / "examples").symlink_to(ROOT / "examples")
        (self.folder / "build").mkdir()
        (self.folder / "build" / "mewc-par").symlink_to(PROGRAM)
        (self.folder / "build" / "mewc-check").symlink_to(Path(PROGRAM).with_name("mewc-check"))
        commands = list(commands_of(page))
        self.assertTrue(commands)
        for command, shown in commands:
            with self.subTest(command):
                if "mpirun" in command and not MPIRUN:
                    self.skipTest("built without MPI")
                run = subprocess.run(["bash", "-o", "pipefail", "-c", command], cwd=self.folder,
                                     env={**os.environ, "ASAN_OPTIONS": "detect_leaks=0"},
                                     capture_output=True, encoding="utf-8", timeout=PATIENCE)
                self.assertEqual(run.returncode, 0, run.stderr)
                pattern = ".*".join(map(re.escape, shown.split("...")))
                self.assertRegex(run.stdout, rf"(?s)\A{pattern}\Z")

    def test_readme(self):
        self.replay(ROOT / "README.md")

    def test_examples(self):
        self.replay(ROOT / "examples" / "README.md")

    def test_certificates(self):
        self.replay(ROOT / "docs" / "certificates.md")

    def test_reference(self):
        self.replay(REFERENCE)

    def test_every_option_is_explained(self):
        helps = "".join(self.call(command, "--help").stdout
                        for command in ("solve", "enumerate", "verify", "info", "convert",
                                        "estimate", "generate"))
        flags = set(re.findall(r"--[a-z-]+", helps))
        flags -= set(re.findall(r"--[a-z-]+", self.call("help", "methods").stdout))
        self.assertEqual(flags - set(re.findall(r"--[a-z-]+", REFERENCE.read_text("utf-8"))), set())

    def test_every_json_key_is_explained(self):
        solved = self.json(FRIENDS, "--top", 2, "--runs", 2, "-o", "best.sol")
        keys = {*solved, *solved["statistics"], *solved["workers"][0], *solved["graph"],
                *self.json("enumerate", FRIENDS), *self.json("info", FRIENDS),
                *self.json("verify", FRIENDS, "best.sol")}
        self.assertEqual(keys - set(re.findall(r"`(\w+)`", REFERENCE.read_text("utf-8"))), set())

    def test_every_key_of_an_estimate_is_explained(self):
        keys = set(self.json("estimate", FRIENDS)) - set(self.json(FRIENDS))
        page = (ROOT / "docs" / "estimate.md").read_text("utf-8")
        self.assertEqual(keys - set(re.findall(r"`(\w+)`", page)), set())

    def test_links_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("examples/*.md"),
                     *ROOT.glob("bench/**/*.md")]:
            for link, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", prose_of(page)):
                target = page.parent / link if link else page
                self.assertTrue(target.exists(), f"{page}: {link}")
                if anchor:
                    self.assertIn(anchor, anchors_of(target), f"{page}: {link}")
