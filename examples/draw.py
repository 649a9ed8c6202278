#!/usr/bin/env python3
"""Draws team.svg and sites.svg anew. It needs the package mewc, pandas and matplotlib."""

import math
from pathlib import Path

import mewc
import pandas
from matplotlib import pyplot, rcParams

FOLDER = Path(__file__).parent
ROLES = {"engineer": "#0072b2", "designer": "#d55e00", "analyst": "#009e73"}


def draw_team() -> None:
    staff = pandas.read_csv(FOLDER / "staff.csv", index_col="name")
    pairs = pandas.read_csv(FOLDER / "synergy.csv")
    team = mewc.solve(pairs, node_weight=staff.weight, cost=staff.cost, budget=400,
                      group=staff.group, quota={"designer": (1, None), "engineer": (1, 2)})
    step = 2 * math.pi / len(staff)
    at = {name: (math.sin(i * step), math.cos(i * step)) for i, name in enumerate(staff.index)}
    axes = pyplot.figure(figsize=(6.4, 4.4)).gca()
    for first, second, weight in pairs.itertuples(index=False):
        inside = first in team.vertices and second in team.vertices
        axes.plot(*zip(at[first], at[second]), color="#333333" if inside else "#dddddd",
                  linewidth=0.3 + weight / 3, zorder=2 if inside else 1)
    for name, (role, cost, _) in staff.iterrows():
        x, y = at[name]
        axes.scatter(x, y, 3 * cost, ROLES[role] if name in team.vertices else "white",
                     edgecolors=ROLES[role], linewidths=2, zorder=3)
        axes.text(1.42 * x, 1.25 * y, f"{name} {cost}", ha="center", va="center")
    for role, colour in ROLES.items():
        axes.scatter([], [], 60, colour, label=role)
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    axes.set(aspect="equal", xlim=(-1.6, 1.6), ylim=(-1.35, 1.35))
    axes.set_axis_off()
    pyplot.savefig(FOLDER / "team.svg", bbox_inches="tight", metadata={"Date": None})


def draw_sites() -> None:
    sites = pandas.read_csv(FOLDER / "sites.csv", index_col="name")
    chosen = sites.loc[mewc.solve(sites, metric="euclidean", size=12).vertices]
    axes = pyplot.figure(figsize=(6.4, 4.4)).gca()
    axes.scatter(sites.x, sites.y, 14, "#bbbbbb", label="site")
    axes.scatter(chosen.x, chosen.y, 50, "#0072b2", label="chosen")
    axes.set(aspect="equal", xlabel="x", ylabel="y")
    axes.legend()
    pyplot.savefig(FOLDER / "sites.svg", bbox_inches="tight", metadata={"Date": None})


if __name__ == "__main__":
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "mewc"})
    draw_team()
    draw_sites()
