"""The report in a real browser, and summary.tex in a real TeX, with awkward names."""

import html
import json
import os
import re
import shutil
import subprocess
import unittest
from xml.etree import ElementTree

from program import PATIENCE
from study import StudyTest

NAMES = ["=<img src=x onerror=alert(1)>&.clq", r"[a]_$x^$ 100% #{~}\input|Zoë 图.clq", "two\nlines"]
# Loads the report at two widths. A headless window cannot be as narrow as a telephone.
FRAMES = """<iframe src="out/report.html" width=1200></iframe>
<iframe src="out/report.html" width=360></iframe>
<script>onload = () => document.body.textContent = JSON.stringify([0, 1].map(place => {
  const page = frames[place].document, all = name => [...page.querySelectorAll(name)];
  return {overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
          plots: all("svg").map(plot => plot.getBoundingClientRect().width),
          foreign: all("script, img, link, iframe").length,
          cells: all("td").map(cell => cell.textContent),
          headings: all("h2").map(heading => heading.textContent)};
}))</script>"""


class Report(StudyTest):
    def make(self, graphs, plots):
        for seed, name in enumerate(graphs):
            self.call("generate", "report", "--vertices", 30, "--seed", seed, "--format=dimacs",
                      name)
        self.study(*graphs, "--threads", 1, 2, plots=plots)

    def test_names_stay_text_in_the_csv(self):
        self.make(NAMES, plots=False)
        self.assertEqual(self.rows("summary.csv", "graph")[::2],
                         [("'" + NAMES[0],), (NAMES[1],), (NAMES[2],)])
        self.assertIn("no matplotlib", self.read("out/report.html"))

    @unittest.skipUnless(shutil.which("pdflatex"), "needs texlive-latex-base")
    def test_the_tables_compile(self):
        self.make(NAMES, plots=False)
        run = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=nonstopmode",
                              "summary.tex"], cwd=self.folder / "out", capture_output=True,
                             text=True, timeout=PATIENCE)
        self.assertEqual(run.returncode, 0, run.stdout)
        self.assertIn(r"100\% \#", self.read("out/summary.tex"))

    @unittest.skipUnless(shutil.which("chromium"), "needs chromium")
    def test_the_page_in_a_browser(self):
        self.make(NAMES[:2], plots=True)
        # The profile, and for each graph its progress and four plots of its scaling.
        saved = list(self.folder.glob("out/plots/*.svg"))
        self.assertEqual(len(saved), 11)
        for plot in saved:
            ElementTree.parse(plot)
            self.assertTrue(plot.with_suffix(".pdf").read_bytes().startswith(b"%PDF"))
        self.assertNotRegex(self.read("out/report.html"), r"https?:|simulated")

        self.write("frames.html", FRAMES)
        printed = subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--allow-file-access-from-files",
             f"--user-data-dir={self.folder / 'browser'}", "--dump-dom",
             (self.folder / "frames.html").as_uri()],
            capture_output=True, encoding="utf-8", timeout=PATIENCE, check=True).stdout
        for seen in json.loads(html.unescape(re.search(r"(?s)<body>(.*)</body>", printed)[1])):
            self.assertEqual((seen["overflow"], seen["foreign"], len(seen["plots"])), (0, 0, 11))
            self.assertGreater(min(seen["plots"]), 280)
            self.assertLessEqual(set(NAMES[:2]), set(seen["cells"]))
            self.assertIn("The machine", seen["headings"])
