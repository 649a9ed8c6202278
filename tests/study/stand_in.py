"""A solver whose figures are known. The study's folder has script.json, which says what each run
does, by "ALGORITHM SEED THREADS" or by the algorithm alone; calls.txt lists the runs."""

import json
import os
import signal
import sys
from pathlib import Path

if "-qh" in sys.argv:
    sys.exit()
given = dict(zip(sys.argv, sys.argv[1:]))
algorithm, threads = given["--algorithm"], int(given["--threads"])
name = f"{algorithm} {given['--seed']} {threads}"
with open("calls.txt", "a") as calls:
    print(name, file=calls)
script = json.loads(Path("script.json").read_text())
own = script.get(name, script.get(algorithm, {}))
if "crash" in own:
    sys.exit(own["crash"])
if "signal" in own:
    os.kill(os.getppid(), own["signal"])
    signal.pause()

# On two threads it takes 5 s instead of 9, and visits a tenth more nodes.
search = 8 / threads
trace = own.pop("trace", [[1, own.get("weight", 7)]])
Path(given["--trace"]).write_text("seconds,weight,bound\n" + "".join(
    f"{seconds},{weight},\n" for seconds, weight in trace))
print(json.dumps({
    "status": "feasible", "stopped_by": "finished", "weight": trace[-1][1], "bound": None,
    "nodes": 900 + 100 * threads, "seconds": 1 + search, "ranks": 1, "warnings": [],
    "phases": [{"name": "search", "max": search}],
    "workers": [{"rank": 0, "thread": thread, "cpu": None, "nodes": 1, "steals": 3,
                 "busy_seconds": search - thread} for thread in range(threads)],
    "graph": {"format": "dimacs", "vertices": 5, "edges": 4}, **own}))
