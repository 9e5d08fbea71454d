"""Find a graph's signature by each route that can, and compare the two."""

from __future__ import annotations

from gfgraph.analysis.algebras import Route
from gfgraph.analysis.checks import make_checks
from gfgraph.analysis.routes import Routes, ask
from gfgraph.core.canonical_form import CanonicalForm
from gfgraph.core.results import NotComputed
from gfgraph.graph import TransitionGraph
from gfgraph.graph.isomorphism import canonical_form


def checked_signature(routes: Routes) -> str:
    """Return a hexadecimal digest that two systems share exactly if their graphs are isomorphic.

    Each state of `routes.model` must have one successor. The digest is found from the enumerated
    `routes.graph`, if there is one, and from `routes.algebra` if the system has a single matrix.

    Raises:
        NotComputed: Neither can find it.
        CrossCheckError: Both find it, and they disagree.
    """
    signatures = []
    failure = NotComputed("without one matrix for every step, it needs every state enumerated")
    for route in (routes.graph, routes.algebra if routes.model.uniform_trees else None):
        try:
            if route is not None:
                signatures.append(_form_by(route).signature())
        except NotComputed as reason:
            failure = reason
    if not signatures:
        raise failure
    make_checks({"signature": lambda: (signatures[0], signatures[-1])})
    return signatures[0]


def _form_by(route: Route) -> CanonicalForm:
    """Return the form from a graph, or from an algebra whose cyclic states all carry one tree."""
    if isinstance(route, TransitionGraph):
        return canonical_form(route)
    return CanonicalForm.with_one_tree(ask(route, "trees"), ask(route, "cycles"))
