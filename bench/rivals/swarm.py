"""PySwarms' global-best particle swarm, with the weights of its own example."""
import numpy
from pyswarms.single import GlobalBestPSO


def minimize(objective, bounds):
    low, up = numpy.array(bounds, dtype=float).T
    swarm = GlobalBestPSO(n_particles=30, dimensions=len(bounds), bounds=(low, up),
                          options={"c1": 0.5, "c2": 0.3, "w": 0.9})
    _, point = swarm.optimize(lambda xs: numpy.array([objective(x) for x in xs.tolist()]), iters=200, verbose=False)
    return point
