"""Runs SciPy's least_squares on one fit, and prints a trial for each start as JSON.

    fits.py PROBLEM SEEDS

PROBLEM is a JSON file with `bounds`, `residuals` (formulas in x0, x1, ...) and `starts`.
"""
import json
import os
import re
import sys
import time

# One thread, as cegio has. NumPy reads these when it is first imported.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy
from scipy.optimize import least_squares

NUMBER = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?)")


def vectorize(residuals, count):
    """Returns a function that computes rows of the same shape together, as a user of NumPy would."""
    shapes = {}
    for text in residuals:
        parts = NUMBER.split(text)
        shapes.setdefault(tuple(parts[::2]), []).append([float(x) for x in parts[1::2]])
    names, formulas = dict(vars(numpy), atan=numpy.arctan), []
    for shape, rows in shapes.items():
        formula = shape[0]
        for column, rest in zip(numpy.array(rows).T, shape[1:]):
            name = f"k{len(names)}"
            names[name] = column[0] if (column == column[0]).all() else column.copy()
            formula += name + rest
        formulas.append(f"({formula}) + zeros({len(rows)})")
    variables = ", ".join(f"x{i}" for i in range(count))
    function = eval(f"lambda {variables}: concatenate([{', '.join(formulas)}])", names)
    return lambda x: function(*x)


def trial(name, function, start, low, high):
    began = time.perf_counter()
    try:
        point = least_squares(function, start, bounds=(low, high), x_scale="jac", ftol=1e-12, xtol=1e-12, gtol=1e-15).x
    except (ValueError, numpy.linalg.LinAlgError):  # the residuals overflow
        point = start
    return {"rival": name, "seconds": time.perf_counter() - began, "point": [float(x) for x in point]}


def main():
    numpy.seterr(all="ignore")
    with open(sys.argv[1]) as file:
        problem = json.load(file)
    low, high = numpy.array(problem["bounds"]).T
    function = vectorize(problem["residuals"], len(low))
    starts = [(f"start {i + 1}", numpy.array(x)) for i, x in enumerate(problem["starts"] or [])]
    starts += [("random", numpy.random.default_rng(seed).uniform(low, high)) for seed in range(int(sys.argv[2]))]
    json.dump([trial(name, function, start, low, high) for name, start in starts], sys.stdout)


if __name__ == "__main__":
    main()
