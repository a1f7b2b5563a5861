"""What a new user types: python-graphblas's iterators, and a NetworkX algorithm that uses them."""

import json

import graphblas as gb
import networkx as nx

vector = gb.Vector.from_coo([2, 64, 777], [-3, 5, 8], size=800)
matrix = gb.Matrix.from_coo([0, 0, 500], [3, 9, 1], [0.5, 1.5, 2.5])
answers = {
    "keys": list(vector.ss.iterkeys()),
    "values": list(vector.ss.itervalues()),
    "items": list(matrix.ss.iteritems()),
    "katz": dict(nx.katz_centrality(nx.star_graph(3), backend="graphblas")),
}
print(json.dumps(answers))
