/* Graph algorithms on the standard GraphBLAS C API: those of the semiring table in Chen et al.,
 * "Bit-GraphBLAS", IPDPS 2022, two centralities and the k-truss.
 *
 * A is a square adjacency matrix, with an entry at (i, j) for an edge from i to j. Only sssp reads
 * its values. "Undirected" means that A is symmetric and has no diagonal. An object that a function
 * returns is the caller's to free, and is null after a failure. */
#ifndef DEMO_ALGORITHMS_H
#define DEMO_ALGORITHMS_H

#ifdef __cplusplus
extern "C" {
#endif

#include <GraphBLAS.h>

/* The number of edges from the source to each vertex that it reaches. */
GrB_Info bfs_levels(GrB_Vector* level, GrB_Matrix A, GrB_Index source);

/* The parent of each reached vertex in a breadth-first tree. The source is its own parent. */
GrB_Info bfs_parents(GrB_Vector* parent, GrB_Matrix A, GrB_Index source);

/* The length of the shortest path to each reached vertex. No weight may be negative, and an
 * infinite one is no edge. Any delta of
 * zero or more gives the same lengths; one near the mean weight is fast. */
GrB_Info sssp(GrB_Vector* distance, GrB_Matrix A, GrB_Index source, double delta);

/* Ranks that sum to 1, after they have moved by at most tolerance in all, or after max_rounds. */
GrB_Info pagerank(GrB_Vector* rank, int* rounds, GrB_Matrix A, float damping, float tolerance,
                  int max_rounds);

/* The smallest vertex in the component of each vertex of an undirected graph. */
GrB_Info components(GrB_Vector* label, GrB_Matrix A);

/* The number of triangles in an undirected graph. */
GrB_Info triangles(uint64_t* count, GrB_Matrix A);

/* The number of triangles at each vertex of an undirected graph that is in any. */
GrB_Info triangles_by_vertex(GrB_Vector* count, GrB_Matrix A);

/* The largest subgraph of an undirected graph in which each edge lies in at least k - 2 triangles,
 * with their number as its value. k is 3 or more. */
GrB_Info k_truss(GrB_Matrix* truss, GrB_Matrix A, int64_t k);

/* For each vertex v, the sum over the sources s and all targets t, both other than v, of the share
 * of the shortest paths from s to t that pass through v. A path's length is its number of edges.
 * Gives GrB_INVALID_VALUE if two vertices have more shortest paths than FP64 can count. */
GrB_Info betweenness(GrB_Vector* centrality, GrB_Matrix A, const GrB_Index* sources,
                     GrB_Index count);

/* For each vertex, the share of the other sources that reach it, over their mean distance to it in
 * edges; or 0 if none does. The sources are distinct. With all vertices as sources, this is the
 * closeness of Wasserman and Faust. */
GrB_Info closeness(GrB_Vector* centrality, GrB_Matrix A, const GrB_Index* sources, GrB_Index count);

/* Distinct pseudo-random UINT64 priorities for n vertices, the same on every call. */
GrB_Info random_priorities(GrB_Vector* priority, GrB_Index n);

/* A maximal independent set among the vertices of an undirected graph that have a priority. */
GrB_Info independent_set(GrB_Vector* member, GrB_Matrix A, GrB_Vector priority);

/* A colour, from 1, for each vertex of an undirected graph that has a priority. Neighbours differ.
 */
GrB_Info colouring(GrB_Vector* colour, GrB_Matrix A, GrB_Vector priority);

typedef struct {
  int64_t lower, upper; /* equal, unless the searches ran out */
  GrB_Index end;        /* a vertex that has another at the distance `lower` */
  int searches;
} Diameter;

/* The greatest distance between two connected vertices of an undirected graph. */
GrB_Info diameter(Diameter* result, GrB_Matrix A, int max_searches);

/* A set of low conductance around a seed in an undirected graph, with its members' scores. A walk
 * returns to the seed with probability `restart`; a smaller epsilon looks farther. */
GrB_Info local_cluster(GrB_Vector* cluster, double* conductance, GrB_Matrix A, GrB_Index seed,
                       double restart, double epsilon);

#ifdef __cplusplus
}
#endif

#endif
