"""The jobs of the speed reports, and which graphs are too large for each."""

from suite import Graph

ALGORITHMS = [
    *["bfs-levels", "bfs-parents", "sssp-unit", "sssp-weights", "pagerank", "components"],
    *["triangles", "k-truss", "betweenness", "bf-basic", "bf-full1a"],
]
TRAVERSALS = [
    *["many-bfs", "path-query", "one-hop", "three-hops", "closure", "features", "widest-path"],
    "changing-graph",
]
OPERATIONS = [
    *["square", "square-read", "fp64-mxv", "fp64-mxm", "build", "transpose", "ewise-add"],
    *["extract", "assign", "select", "set-element"],
]
BELLMAN_FORD = [
    *["bf-basic", "bf-basic-mxv", "bf-basic-pushpull"],
    *["bf-full", "bf-full-mxv", "bf-full1", "bf-full1a", "bf-full2"],
]
# The rest of LAGraph's, which have a report of their own.
MORE_ALGORITHMS = [
    *["bfs-directed", "sssp-directed", "pagerank-directed", "betweenness-directed", "scc"],
    *(job for job in BELLMAN_FORD if job not in ALGORITHMS),
    *["k-core", "all-k-cores", "all-k-trusses", "graphlets", "independent-set", "lcc"],
    *["square-clustering", "triangle-centrality", "lacc", "fastsv5", "msf", "cdlp"],
    # Those of LAGraph 1.2.
    *["multi-bfs-levels", "multi-bfs-parents", "diameter-estimate", "diameter", "hits"],
    *["pagerank-gx", "triangles-cohen", "cdlp-sorted", "peer-pressure", "markov", "modularity"],
    *["partition-quality", "incidence", "matching", "coarsen", "fiedler"],
    *["argmin-columns", "argmin-rows"],
]
PAPER_FIVE = ["bfs-levels", "sssp-unit", "pagerank", "components", "triangles"]
# Delta-stepping's step, from which the search for the rival's best starts: twice the mean weight.
FIRST_DELTAS = {"sssp-unit": 2, "sssp-weights": 256, "sssp-directed": 256}

# A job is left out where its work passes its limit: the result would not fit, or one run of
# SuiteSparse would take many seconds. These do up to the multiplications of A * A, once or often.
MOST_SQUARE_WORK = {
    **dict.fromkeys(["square", "square-read", "fp64-mxm", "bin-bin-sum", "k-truss"], 10**9),
    **dict.fromkeys(["lcc", "triangle-centrality"], 10**8),
    **dict.fromkeys(["all-k-trusses", "graphlets", "square-clustering"], 2 * 10**7),
    "markov": 10**7,
}
# These read the whole graph once for each level of a search, or more often.
MOST_DEEP_WORK = dict.fromkeys([*BELLMAN_FORD, "scc", "all-k-cores"], 5 * 10**7)
# This searches from every vertex.
MOST_ALL_PAIRS_WORK = {"diameter": 10**8}


def is_too_large(job: str, graph: Graph) -> bool:
    if job in MOST_SQUARE_WORK:
        return graph.square_work > MOST_SQUARE_WORK[job]
    if job in MOST_ALL_PAIRS_WORK:
        return graph.vertices * graph.entries > MOST_ALL_PAIRS_WORK[job]
    return job in MOST_DEEP_WORK and graph.depth * graph.entries > MOST_DEEP_WORK[job]
