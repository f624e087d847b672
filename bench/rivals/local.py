"""SciPy's default local solver for bounds, L-BFGS-B, from a random point."""
import random

from scipy import optimize


def minimize(objective, bounds):
    return optimize.minimize(objective, [random.uniform(*b) for b in bounds], bounds=bounds).x
