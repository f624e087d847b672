"""NLopt's Subplex, a direct search, from a random point."""
import random

import nlopt


def minimize(objective, bounds):
    low, up = zip(*bounds)
    search = nlopt.opt(nlopt.LN_SBPLX, len(bounds))
    search.set_lower_bounds(low)
    search.set_upper_bounds(up)
    search.set_min_objective(lambda x, _: objective(x))
    search.set_xtol_abs(1e-8)  # NLopt has no rule for stopping by default
    search.set_maxeval(10_000)
    return search.optimize([random.uniform(*b) for b in bounds])
