"""Read a graph file as a network: an edge j -> i of weight w is A[i][j] = w."""
