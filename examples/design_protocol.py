"""From a graph and a double integrator to a protocol, its two figures and its LaTeX.

Writes protocol-topology.pdf, protocol-response.pdf and protocol.tex.
"""

from pathlib import Path

import networkx as nx

import gfgraph
from gfgraph import plot

graph = nx.cycle_graph(["base", "relay", "scout"])
graph.add_edges_from([("relay", "rover"), ("scout", "drone")])
F = [[1, 1], [0, 1]]  # position and velocity
B = [[0], [1]]  # the input changes only the velocity

design = gfgraph.design_topology(graph, field=5, dynamics=F, inputs=B, leader="base")
print("K =", design.gain)
print("The agents agree from t =", design.analysis.synchronization_time)

# The closed loop has a 2 x 2 block on each link, so draw the table of weights itself.
weights = gfgraph.Network(design.weights, field=5, names=design.network.names)
plot.save(weights, "protocol-topology.pdf", view="topology")
plot.save(design.network, "protocol-response.pdf", view="response")
Path("protocol.tex").write_text(design.to_latex() + "\n")
