"""A user's program: NetworkX's own answers, from the GraphBLAS back end. It names no library."""

import math

import networkx as nx

graph = nx.connected_caveman_graph(40, 24)
nx.set_edge_attributes(graph, {edge: 1 + sum(edge) % 7 for edge in graph.edges}, "weight")


def agree(algorithm, *arguments, **options):
    expected = algorithm(graph, *arguments, **options)
    actual = dict(algorithm(graph, *arguments, **options, backend="graphblas"))
    assert actual.keys() == expected.keys(), algorithm
    assert all(math.isclose(actual[v], expected[v], rel_tol=1e-6) for v in expected), algorithm


agree(nx.triangles)
agree(nx.clustering)
agree(nx.pagerank, tol=1e-11, max_iter=500)
agree(nx.katz_centrality, alpha=0.002, tol=1e-11, weight="weight")
agree(nx.single_source_shortest_path_length, 0)
agree(nx.single_source_bellman_ford_path_length, 0)
truss = nx.k_truss(graph, 23, backend="graphblas")
assert set(truss.to_networkx().edges) == set(nx.k_truss(graph, 23).edges)
print("NetworkX agrees")
