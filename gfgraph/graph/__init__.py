"""The graph route: visit every state, and learn from its successor alone."""

from gfgraph.graph.maps import FiniteMap
from gfgraph.graph.route import graph_of, require_enumerable, transition_graph
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.union import UnionGraph
from gfgraph.models.stepping.affine import span_indices

__all__ = [
    "FiniteMap",
    "TransitionGraph",
    "UnionGraph",
    "graph_of",
    "require_enumerable",
    "span_indices",
    "transition_graph",
]
