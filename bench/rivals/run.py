"""Runs the rivals that this interpreter has, and prints JSON.

    run.py                  their names, and the versions of their libraries
    run.py PROBLEM SEEDS    a trial for each rival and seed

PROBLEM is a Python file that defines `bounds` and `objective`.
"""
import importlib
import json
import os
import platform
import random
import runpy
import sys
import time

# One thread, as cegio has. NumPy reads these when it is first imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

# A rival's name, its module in this folder, and the library that it needs.
RIVALS = [
    ("Genetic", "genetic", "deap"),
    ("Swarm", "swarm", "pyswarms"),
    ("Direct search", "direct", "nlopt"),
    ("Annealing", "annealing", "scipy"),
    ("Local", "local", "scipy"),
]


def load():
    """Returns each available rival's function by name, and a sentence about them."""
    rivals, versions, missing = {}, {"Python": platform.python_version()}, []
    for name, module, library in RIVALS:
        try:
            rivals[name] = importlib.import_module(module).minimize
            versions[library] = importlib.import_module(library).__version__
        except ImportError:
            missing.append(f" {name} is left out for want of {library}.")
    return rivals, ", ".join(f"{k} {v}" for k, v in versions.items()) + "." + "".join(missing)


def trials(rivals, problem, seeds):
    """Yields the trials, with the rivals taking turns."""
    import numpy

    for seed in range(seeds):
        for name, minimize in rivals.items():
            random.seed(seed)
            numpy.random.seed(seed)
            start = time.perf_counter()
            point = minimize(problem["objective"], problem["bounds"])
            seconds = time.perf_counter() - start
            yield {"rival": name, "seconds": seconds, "point": [float(x) for x in point]}


def main():
    rivals, about = load()
    if len(sys.argv) == 1:
        result = {"rivals": list(rivals), "about": about}
    else:
        result = list(trials(rivals, runpy.run_path(sys.argv[1]), int(sys.argv[2])))
    json.dump(result, sys.stdout)


if __name__ == "__main__":
    main()
