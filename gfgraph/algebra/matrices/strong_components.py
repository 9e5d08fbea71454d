"""The strong components of a directed graph."""

from __future__ import annotations


def strong_components(successors: list[list[int]]) -> list[list[int]]:
    """Return the strong components of a graph, each after all that it leads to (Tarjan's search).

    The nodes are counted from 0, and `successors[i]` lists those to which node i has an edge.
    """
    size, links = len(successors), list(map(iter, successors))
    # The least place in `waiting` that each visited node reaches; `size` once it has a group.
    lowest: dict[int, int] = {}
    waiting: list[int] = []
    groups = []
    for root in range(size):
        path = [] if root in lowest else [(root, 0)]
        while path:
            here, place = path[-1]
            if here not in lowest:
                lowest[here] = place
                waiting.append(here)
            for there in links[here]:
                if there not in lowest:
                    path.append((there, len(waiting)))
                    break
                lowest[here] = min(lowest[here], lowest[there])
            else:
                path.pop()
                if lowest[here] == place:
                    groups.append(waiting[place:])
                    lowest.update(dict.fromkeys(waiting[place:], size))
                    del waiting[place:]
                else:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[here])
    return groups
