"""budget=, quota= and metric=, for what Python holds in memory."""

import itertools
import unittest

import networkx
import numpy
import pandas

import mewc


def spread(points):
    return sum(numpy.linalg.norm(a - b) for a, b in itertools.combinations(points, 2))


class Choosing(unittest.TestCase):
    def setUp(self):
        self.graph = networkx.Graph()
        self.graph.add_weighted_edges_from([("a", "b", 1), ("a", "c", 2), ("b", "c", 4)])
        networkx.set_node_attributes(self.graph, {"a": 0.1, "b": 0.2, "c": 0.3}, "pay")
        self.roles = {"a": 1, "b": 2, "c": 2}

    def test_a_budget(self):
        for cost in "pay", [0.1, 0.2, 0.3], numpy.array([0.1, 0.2, 0.3], "f4"):
            self.assertEqual(mewc.solve(self.graph, cost=cost, budget=0.3).vertices, ["a", "b"])
        self.assertEqual(mewc.count_cliques(self.graph, cost="pay", budget=0.4, all=True), 5)

    def test_quotas_take_the_place_of_one_for_each_group(self):
        def weight(**keywords):
            return mewc.solve(self.graph, group=self.roles, **keywords).weight

        self.assertEqual(weight(), 2)
        self.assertEqual(weight(quota={1: 0}), 4)
        self.assertEqual(weight(quota={1: (1, None), 2: (None, 2)}), 7)
        self.assertEqual(weight(quota="1=1:", one_per_group=True), 2)
        self.assertIsNone(weight(quota={1: (2, None)}))

    def test_faults_are_named(self):
        for keywords, saying in (({"budget": 1}, "add cost="),
                                 ({"cost": "pay"}, "add budget="),
                                 ({"cost": {"a": 1, "b": 1}, "budget": 1}, "'c' is missing"),
                                 ({"cost": [1, -1, 1], "budget": 1}, "'b' is negative"),
                                 ({"quota": {1: 1}}, "add group="),
                                 ({"group": self.roles, "quota": {3: 1}}, "of the group '3'")):
            with self.subTest(keywords), self.assertRaisesRegex(ValueError, saying):
                mewc.solve(self.graph, **keywords)

    def test_an_array_of_points(self):
        points = numpy.random.default_rng(1).normal(size=(12, 3))
        result = mewc.solve(points, metric="euclidean", size=4)
        self.assertAlmostEqual(result.weight, max(map(spread, itertools.combinations(points, 4))))
        self.assertAlmostEqual(result.weight, spread(points[result.vertices]))
        self.assertEqual(mewc.solve(points.tolist(), metric="euclidean", size=4).weight,
                         result.weight)
        points[7, 1] = numpy.nan
        with self.assertRaisesRegex(ValueError, "point '7' has a missing"):
            mewc.solve(points, metric="euclidean", size=4)
        with self.assertRaisesRegex(ValueError, "at most 10000 points"):
            mewc.solve(numpy.ones((10001, 1)), metric="euclidean", size=4)

    def test_a_frame_of_points(self):
        frame = pandas.DataFrame({"x": [3, 0, 1], "y": [4.0, 0, 1], "pay": [9, 1, 1],
                                  "kind": ["oak", "oak", "elm"]}, index=[30, 10, 20])

        def chosen(**keywords):
            result = mewc.solve(frame, metric="manhattan", size=2, **keywords)
            return result.weight, result.vertices

        self.assertEqual(chosen(columns=["x", "y"]), (7, [10, 30]))
        self.assertEqual(chosen(cost="pay", budget=5), (2, [10, 20]))
        self.assertEqual(chosen(node_weight="pay"), (17, [10, 30]))
        self.assertEqual(chosen(columns=["x", "y"], group="kind", quota={"elm": 1}), (5, [20, 30]))
