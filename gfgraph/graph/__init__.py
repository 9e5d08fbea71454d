"""The graph route: visit every state, and learn from its successor alone."""

from gfgraph.graph.route import Graph, transition_graph
from gfgraph.graph.transition import TransitionGraph
from gfgraph.graph.union import UnionGraph

__all__ = ["Graph", "TransitionGraph", "UnionGraph", "transition_graph"]
