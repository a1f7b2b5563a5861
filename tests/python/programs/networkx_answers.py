"""Prints what each algorithm of the `graphblas` back end answers on each graph, or what it raises.

The algorithms come from the back end itself, and their arguments from their parameters' names.
"""

import inspect
import json
import random
from collections.abc import Iterable, Mapping, Set

import graphblas as gb
import graphblas_algorithms as ga
import networkx as nx
import numpy as np
import scipy.sparse
from graphblas_algorithms.interface import Dispatcher

SOME, OTHERS = [0, 1, 2], [3, 5]
ARGUMENTS = {
    **dict.fromkeys(["source", "n", "u", "node1"], 0),
    **dict.fromkeys(["target", "v", "node2"], 2),
    **dict.fromkeys(["S", "nbunch", "nbunch1", "nodes", "sources"], SOME),
    **dict.fromkeys(["T", "nbunch2"], OTHERS),
    "k": 3,
    "distance": 2,
    "cutoff": 2,
    "radius": 2,
}


def graphs():
    """Each kind of graph, with and without weights. The caves are dense enough for tiles."""
    growing = nx.gn_graph(40, seed=5).reverse()
    growing.add_edges_from((i, i + 3) for i in range(0, 36, 2))
    shapes = {
        "caves": nx.connected_caveman_graph(6, 12),
        "scattered": nx.gnp_random_graph(60, 0.04, seed=1),
        "directed": nx.gnp_random_graph(60, 0.08, seed=2, directed=True),
        "acyclic": growing,
        "tournament": nx.tournament.random_tournament(9, seed=3),
    }
    shapes["scattered"].add_edge(4, 4)
    draw = random.Random(4)
    for index, (name, graph) in enumerate(shapes.items()):
        yield name, graph
        weighted = graph.copy()
        for _, _, edge in weighted.edges(data=True):
            edge["weight"] = draw.uniform(0.1, 1) if index % 2 == 0 else draw.randint(1, 9)
        yield f"weighted {name}", weighted


def second_graph(algorithm, graph):
    """Other edges, on the same nodes unless the algorithm joins separate graphs."""
    shift = 1000 if algorithm in ("union", "full_join") else 0
    other = graph.__class__()
    other.add_nodes_from(node + shift for node in graph)
    edges = graph.edges(data=True)
    other.add_edges_from((u + shift, (v + u % 2) % len(graph) + shift, at) for u, v, at in edges)
    return other


def calls(algorithm, graph):
    """The arguments of a call with the defaults, then of one that sets all that it can."""
    other = second_graph(algorithm, graph)
    known = ARGUMENTS | {"G": graph, "G1": graph, "H": other, "G2": other}
    known["partition"] = [set(SOME), set(graph) - set(SOME)]
    if nx.is_weighted(graph):
        known["weight"] = "weight"
    if algorithm == "ego_graph":
        del known["distance"]  # there it names an attribute
    parameters = inspect.signature(getattr(Dispatcher, algorithm)).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.kind != p.VAR_KEYWORD]
    settable = [p.name for p in parameters if p.name in known]
    if all(name in known for name in needed):
        yield "defaults", {name: known[name] for name in needed}
        if settable != needed:
            yield "options", {name: known[name] for name in settable}


def plain(value):
    """The value as JSON, in an order that does not depend on the library."""
    if isinstance(value, ga.Graph):
        value = value.to_networkx()
    if isinstance(value, nx.Graph):
        return [sorted(value), plain({(u, v): w for u, v, w in value.edges(data="weight")})]
    if isinstance(value, gb.Matrix | gb.Vector):
        return plain(value.to_coo())
    if scipy.sparse.issparse(value):
        value = value.toarray()
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, Set):
        return sorted(map(plain, value))
    return [plain(item) for item in value] if isinstance(value, Iterable) else value


def answer(algorithm, arguments):
    # Not all of them are in the `networkx` namespace, and a few are not dispatched any more.
    dispatched = nx.utils.backends._registered_algorithms.get(algorithm)
    try:
        if dispatched is not None:
            return {"value": plain(dispatched(**arguments, backend="graphblas"))}
        return {"value": plain(getattr(Dispatcher, algorithm)(**arguments))}
    except Exception as error:
        return {"raises": type(error).__name__}


def main():
    hooks = ("_", "convert_", "on_start", "can_run", "should_run")
    answers = {name: {} for name in vars(Dispatcher) if not name.startswith(hooks)}
    for name, graph in graphs():
        for algorithm, results in answers.items():
            for variant, arguments in calls(algorithm, graph):
                results[f"{name}, {variant}"] = answer(algorithm, arguments)
    print(json.dumps(answers))


if __name__ == "__main__":
    main()
