"""SciPy's dual annealing with its defaults, which include a local search."""
from scipy import optimize


def minimize(objective, bounds):
    return optimize.dual_annealing(objective, bounds).x
