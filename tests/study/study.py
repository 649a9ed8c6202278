"""Runs mewc-study as a user does."""

import csv
import json
import subprocess
import sys
from pathlib import Path

from program import PATIENCE, PROGRAM, ROOT, ProgramTest


class StudyTest(ProgramTest):
    def study(self, *words, status=0, plots=False):
        """Plots take most of the time, so by default Python is kept from seeing matplotlib."""
        program = ([Path(PROGRAM).with_name("mewc-study")] if plots else
                   ["env", f"PYTHONPATH={ROOT / 'python'}", sys.executable, "-S", "-m",
                    "mewc_study", "--solver", PROGRAM])
        run = subprocess.run([*program, "--output", "out", *map(str, words)], cwd=self.folder,
                             capture_output=True, encoding="utf-8", timeout=PATIENCE)
        self.assertEqual(run.returncode, status, run.stderr)
        self.assertNotIn("Traceback", run.stderr)
        return run

    def scripted(self, script, *words, **options):
        """With the solver of stand_in.py."""
        self.write("script.json", json.dumps(script))
        self.write("solver", f"#!{sys.executable} -S\n"
                   + Path(__file__).with_name("stand_in.py").read_text())
        (self.folder / "solver").chmod(0o755)
        return self.study(self.write("g.clq", ""), "--solver", "./solver", *words, **options)

    def rows(self, name, *columns):
        with (self.folder / "out" / name).open(encoding="utf-8", newline="") as file:
            return [tuple(row[column] for column in columns) for row in csv.DictReader(file)]
