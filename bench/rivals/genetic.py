"""DEAP's simple genetic algorithm, with its bounded operators for real genes."""
import random

from deap import algorithms, base, creator, tools

creator.create("Cost", base.Fitness, weights=(-1.0,))
creator.create("Individual", list, fitness=creator.Cost)


def clone(individual):
    """Does what DEAP's default deep copy does, at a fraction of its cost."""
    twin = creator.Individual(individual)
    twin.fitness.wvalues = individual.fitness.wvalues
    return twin


def minimize(objective, bounds):
    low, up = map(list, zip(*bounds))
    toolbox = base.Toolbox()
    toolbox.register("clone", clone)
    toolbox.register("evaluate", lambda x: (objective(x),))
    toolbox.register("mate", tools.cxSimulatedBinaryBounded, low=low, up=up, eta=20.0)
    toolbox.register("mutate", tools.mutPolynomialBounded, low=low, up=up, eta=20.0, indpb=1 / len(bounds))
    toolbox.register("select", tools.selTournament, tournsize=3)
    population = [creator.Individual(random.uniform(*b) for b in bounds) for _ in range(100)]
    best = tools.HallOfFame(1)
    algorithms.eaSimple(population, toolbox, cxpb=0.9, mutpb=0.2, ngen=50, halloffame=best, verbose=False)
    return best[0]
