"""The examples of the manual and of the docstrings are true, and drawings show the clique."""

import doctest
import os
import unittest
from pathlib import Path

import mewc
import numpy as np
from matplotlib import pyplot

ROOT = Path(__file__).resolve().parents[2]


class Manual(unittest.TestCase):
    def test_examples(self):
        runner = doctest.DocTestRunner()
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(ROOT)
        for page in (ROOT / "docs" / "python.md", ROOT / "docs" / "choosing.md", ROOT / "README.md",
                     Path(mewc.__file__)):
            text = page.read_text("utf-8").replace("```", "").replace('"""', "")
            examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
            outcome = runner.run(examples)
            self.assertGreater(outcome.attempted, 0, page)
            self.assertEqual(outcome.failed, 0, page)

    def test_a_drawing_marks_the_clique(self):
        matrix = np.array([[0, 1, 1, 0], [1, 0, 1, 0], [1, 1, 0, 1], [0, 0, 1, 0]])
        for graph in matrix, [("a", "$b^"), ("$b^", "c$"), ("a", "c$"), ("c$", "$\\d$")]:
            axes = mewc.draw(graph, mewc.solve(graph), ax=pyplot.figure().gca())
            axes.figure.canvas.draw()
            other_edges, others, edges, members = axes.collections
            self.assertEqual([len(other_edges.get_segments()), len(others.get_offsets()),
                              len(edges.get_segments()), len(members.get_offsets())], [1, 1, 3, 3])
