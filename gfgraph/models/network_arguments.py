"""Check the arguments of `Network`, which are also the keys of a system file."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.limits import MAX_DIMENSION
from gfgraph.core.numbers.field import Scalars, field_order, make_field, make_ring
from gfgraph.core.numbers.integers import check_integer, format_value, pluralize
from gfgraph.core.numbers.polynomials import format_polynomial
from gfgraph.core.results import Note
from gfgraph.core.values.arrays import Array, block_count, integer_matrix, is_matrix_list
from gfgraph.core.values.elements import ElementReader
from gfgraph.core.values.numbering import parse_clusters, parse_modes
from gfgraph.core.values.other_libraries import (
    flint_modulus,
    galois_field_of,
    labels_of,
    require_one_order,
)
from gfgraph.models.probabilities import read_probabilities
from gfgraph.models.table_arguments import coordinate_count, read_labels, read_table

Keys = dict[str, Any]
"""The arguments of `Network` by name, with None for each that was not given."""

LAWS = ("matrix", "modes", "rules", "lags", "table")
"""The arguments that state the law of a system. Exactly one of them is given."""

_NOT_TOGETHER = {
    "modes": ("inputs", "outputs"),
    "rules": ("offset", "delays", "inputs", "outputs"),
    "lags": ("delays",),
    "table": ("offset", "delays", "inputs", "outputs", "parameters"),
    "ring": ("field", "modulus"),
}


def network_attributes(keys: Keys) -> Keys:
    """Check all arguments of `Network`, and return the attributes of the network by name.

    `keys` must have every argument of the constructor, with None for each that was not given, and
    is changed on the way. The result also has "total_dimension" and "notes", and any parsed rules
    or expressions as "_program" or "_parametric"; "modulus" is now part of "field". `initial` is
    left for the caller to check, as its length depends on the delays.

    Raises:
        InputError: An argument is invalid, or two do not go together.
        LimitError: The system is too large, as when a matrix has more than `MAX_DIMENSION` rows.
    """
    _check_combination(keys)
    if keys["name"] is not None and not isinstance(keys["name"], str):
        raise InputError(f"name must be text, not {format_value(keys['name'])}")
    keys["ring"] = None if keys["ring"] is None else make_ring(keys["ring"]).order
    if keys["table"] is not None:
        keys["table"] = read_table(keys["table"])
        keys["agents"] = False if keys["agents"] is None else keys["agents"]
        if keys["field"] is None and keys["ring"] is None:
            return _numbered_table_attributes(keys)
    notes = _parse_text_arguments(keys)
    from_rules = keys["rules"] is not None
    if from_rules:
        notes += _read_rules(keys)
    given = _given_matrices(keys)
    others = ("offset", "delays", "inputs", "outputs", "initial", "formation")
    require_one_order(given | {key: keys[key] for key in others if keys[key] is not None})
    first = next(iter(given.values()), None)
    reader = ElementReader(_field_or_ring(keys, first))
    if keys["parameters"] is None or not given:
        matrices = _square_matrices(given, reader)
    else:
        matrices = _read_expressions(keys, given, reader)
        notes += keys["_parametric"].warnings
    if keys["table"] is None:
        size = len(matrices[0] if matrices else keys["rules"])
    else:
        size = coordinate_count(keys["table"], reader.field)
    asked = block_count(first) if keys["agents"] is None else keys["agents"]
    agents = _agent_count(asked, size, keys)
    if keys["modes"] is not None:
        has_lags = "mode 1" not in given
        keys["modes"] = tuple(_stack(matrices, len(keys["modes"]))) if has_lags else matrices
    readers = {
        "offset": lambda value: reader.vector(value, "offset", (size,)),
        "formation": lambda value: tuple(reader.vector(value, "formation", (size,)).tolist()),
        "clusters": lambda value: parse_clusters(value, agents),
        "delays": lambda value: _read_delays(
            value, agents or size, keys["modes"] and len(matrices)
        ),
        "inputs": lambda value: _read_inputs(value, size, reader),
        "outputs": lambda value: _read_outputs(value, size, reader),
        "probabilities": lambda value: read_probabilities(value, len(keys["modes"])),
        "names": lambda value: _read_names(value, agents, size),
        "matrix": lambda value: matrices[0],
        "lags": lambda value: _stack(matrices, 1)[0],
    }
    keys["names"] = labels_of(first) if keys["names"] is None else keys["names"]
    keys |= {key: read(keys[key]) for key, read in readers.items() if keys[key] is not None}
    is_ring = keys["ring"] is not None
    del keys["modulus"]
    return keys | {
        "field": None if is_ring else reader.field,
        "ring": reader.field.order if is_ring else None,
        "agents": agents,
        "total_dimension": size,
        "switching": _read_switching(keys, agents),
        "notes": (*notes, *reader.notes, *_assumption_notes(reader.field, asked, size, from_rules)),
    }


def _numbered_table_attributes(keys: Keys) -> Keys:
    """Return the attributes of a `table` without a field or ring, whose states are numbers.

    `keys` has every argument of `Network`, with None if it was not given, and the table already
    checked. It is changed: "names" becomes the checked labels, and "modulus" is removed. The result
    is a copy of it, with "total_dimension" 1 and empty "notes". Raise `InputError` if the labels
    are invalid, or if `agents`, `clusters`, `formation` or `modulus` is neither None nor False.
    """
    for key in ("agents", "clusters", "formation", "modulus"):
        if keys[key] is not None and keys[key] is not False:
            raise InputError(f"`{key}` with a `table` needs coordinates; give `field` or `ring`")
    if keys["names"] is not None:
        keys["names"] = read_labels(keys["names"], len(keys["table"]))
    del keys["modulus"]
    return keys | {"total_dimension": 1, "notes": ()}


def _stack(matrices: tuple[Array, ...], modes: int) -> Array:
    """Return the lags of all `modes`, given in order, as a read-only modes x lags x N x N array."""
    stack = np.stack(matrices).reshape(modes, -1, *matrices[0].shape)
    stack.flags.writeable = False
    return stack


def _field_or_ring(keys: Keys, matrix: Any = None) -> Scalars:
    """Return the field or ring that the arguments of `Network` state.

    `keys` must have "field", "ring" and "modulus", each None if it was not given; a ring comes
    first. If neither a field nor a ring is given, a `matrix` of galois or FLINT brings its own, and
    a composite modulus then sets keys["ring"]. A galois matrix also brings its polynomial to a
    field given only by the same size. Raise `InputError` if they state none, or an invalid one.
    """
    field, own = keys["field"], galois_field_of(matrix)
    if field is None and keys["ring"] is None and (modulus := flint_modulus(matrix)):
        field = modulus.order if modulus.is_prime else None
        keys["ring"] = None if field else modulus.order
    if keys["ring"] is not None:
        return make_ring(keys["ring"])
    is_size = isinstance(field, int | np.integer | str)
    if field is None or (own is not None and is_size and field_order(field) == own.order):
        field = own
    return make_field(field, keys["modulus"])


def _check_combination(keys: Keys) -> None:
    """Raise `InputError` unless the arguments of `Network` that were given go together.

    `keys` must have every argument, with None for each that was not given. Exactly one of "matrix",
    "modes", "rules", "lags" and "table" is needed. "switching" and "probabilities" need "modes".
    The pairs in `_NOT_TOGETHER`, such as "rules" with "delays" or "ring" with "field", are refused.
    """
    laws = [key for key in LAWS if keys[key] is not None]
    if not laws:
        raise InputError("give either `matrix`, `modes` or `rules`, or else `lags` or a `table`")
    if len(laws) > 1:
        raise InputError(f"give either `{laws[0]}` or `{laws[1]}`, not both")
    for key in ("switching", "probabilities"):
        if keys[key] is not None and keys["modes"] is None:
            raise InputError(f"`{key}` needs `modes`, the matrices to switch between")
    for key, others in _NOT_TOGETHER.items():
        for other in others:
            if keys[key] is not None and keys[other] is not None:
                raise InputError(
                    f"`{key}` together with `{other}` is not supported; remove one of them"
                )


def _parse_text_arguments(keys: Keys) -> list[Note]:
    """Replace, in `keys`, each matrix or vector that is text by its numbers, and return the notes.

    `keys` must have every argument of `Network`, with None for each that was not given. Text may
    also state the field, modulus or ring and the names, which are then set too. Matrices whose
    entries may hold parameters stay text. Raise `InputError` if a text cannot be read, or if two
    tables have the same labels in different orders.
    """
    notes: list[Note] = []
    orders = {"`names`": keys["names"]} if isinstance(keys["names"], list | tuple) else {}

    def matrix(value: Any, what: str) -> Any:
        """Return the numbers of a matrix called `what` if it is text, and else the value itself."""
        is_square = what not in ("inputs", "outputs")
        has_expressions = keys["parameters"] is not None and is_square and what != "delays"
        if what.startswith("mode") and _is_list_of_lags(value, keys):
            return [matrix(lag, f"lag {k} of {what}") for k, lag in enumerate(value)]
        if not isinstance(value, str) or has_expressions:
            return value
        from gfgraph.notation.matrices.text import read_matrix
        from gfgraph.notation.places import prefix_errors

        scalars = {key: keys[key] for key in ("field", "modulus", "ring")}
        with prefix_errors(f"in the string of {what}"):
            is_delays = what.startswith("delays")
            found = read_matrix(value, square=is_square, **({} if is_delays else scalars))
        _require_one_order_of_labels(what, found.names or (), orders)
        if is_delays:
            notes.extend(note for note in found.notes if note.warning)
            return found.entries
        keys.update({key: getattr(found, key) for key in scalars})
        if is_square and keys["names"] is None:
            keys["names"] = found.names
        notes.extend(found.notes)
        return found.entries

    for key in ("matrix", "modes", "lags", "delays", "inputs", "outputs"):
        is_list = key in ("modes", "lags") or (key == "delays" and keys["modes"] is not None)
        if is_list and isinstance(keys[key], list | tuple):
            noun, first = {"modes": ("mode", 1), "lags": ("lag", 0)}.get(key, (key, 1))
            keys[key] = [matrix(item, f"{noun} {k}") for k, item in enumerate(keys[key], first)]
        elif key not in ("modes", "lags"):
            keys[key] = matrix(keys[key], key)
    for key in ("offset", "initial", "formation"):
        if isinstance(keys[key], str):
            from gfgraph.notation.matrices.text import text_vector

            keys[key] = text_vector(keys[key])
    return notes


def _require_one_order_of_labels(what: str, labels: tuple[str, ...], orders: Keys) -> None:
    """Raise InputError if a table has the labels of an earlier one in another order.

    Entries are taken by position, so such tables would be misread.

    Args:
        what: The table's name in messages.
        labels: Its row labels, which may be none.
        orders: The labels of each earlier table, by its name. This table's are added.
    """
    for other, theirs in orders.items():
        if list(labels) != list(theirs) and sorted(labels) == sorted(map(str, theirs)):
            raise InputError(
                f"{what} is labelled {format_value(list(labels))}, but {other} has the order "
                f"{format_value(list(theirs))}; put both in one order"
            )
    orders[what] = labels


def _read_rules(keys: Keys) -> tuple[Note, ...]:
    """Parse keys["rules"], put the results into `keys`, and return the notes on reading them.

    `keys` must have every argument of `Network`, with None for each that was not given. Without
    parameters, rules of degree 1 become "matrix" and "offset" (None if it is 0), and "rules"
    becomes None. Otherwise "_program" is set to the parsed rules, and "rules" to their texts. Where
    they were not given, "agents" becomes False, "names" and "initial" come from the rules, and
    Boolean rules get the field 2. Raise `InputError` if the rules, the parameters or the field
    cannot be read.
    """
    from gfgraph.models.polynomial_matrices import read_parameter_names
    from gfgraph.notation.rules import affine_form, is_boolean_model, parse_rules

    if keys["field"] is None and keys["ring"] is None and is_boolean_model(keys["rules"]):
        keys["field"] = 2
    scalars = _field_or_ring(keys)
    if keys["parameters"] is not None:
        keys["parameters"] = read_parameter_names(keys["parameters"], scalars.degree)
    program = parse_rules(keys["rules"], scalars, parameters=keys["parameters"] or ())
    defaults = {"agents": False, "names": program.variables, "initial": program.initial}
    keys |= {key: value for key, value in defaults.items() if keys[key] is None}
    if keys["parameters"] or (linear := affine_form(program)) is None:
        keys |= {"rules": program.rules, "_program": program}
        return program.notes
    rows, offset = linear
    matrix = np.zeros((len(rows), len(rows)), np.int64 if program.scalars.order < 2**63 else object)
    for place, row in enumerate(rows):
        matrix[place, list(row)] = list(row.values())
    keys |= {"rules": None, "matrix": matrix, "offset": offset if any(offset) else None}
    return program.notes


def _read_expressions(keys: Keys, given: Keys, reader: ElementReader) -> tuple[Array, ...]:
    """Parse matrices whose entries are polynomials in parameters, and return each as N x N text.

    They stay text so that they can be read afresh in another field. `given` holds each matrix under
    its name in messages, and `reader` knows the field or ring. keys["parameters"] holds the user's
    names and becomes the checked tuple, and keys["_parametric"] is set to the `ParametricMatrices`.
    Raise `InputError` if a name, a size or an entry is invalid.
    """
    from gfgraph.models.polynomial_matrices import ParametricMatrices

    parametric = ParametricMatrices(given, keys["parameters"], reader)
    keys |= {"parameters": parametric.parameters, "_parametric": parametric}
    return tuple(parametric.texts)


def _given_matrices(keys: Keys) -> Keys:
    """Return the user's matrices, still unchecked and in order, by their names in messages.

    `keys` holds the arguments of `Network`. It must have "lags", "modes", "matrix", "delays" and
    "parameters", even where they are None. The first of "lags", "modes" and "matrix" that is not
    None is used, and the others are ignored; if all are None, the result is empty.

    The names are "lag 0", "lag 1", ... for lags; "mode 1", "mode 2", ... for modes, or "lag 0 of
    mode 1" and so on if each mode is a list of matrices and there are no parameters; or just
    "matrix".

    Raises:
        InputError: `modes` or `lags` is not a non-empty list, tuple or array, the modes have
            different numbers of lags, or modes with lags come with `delays`.
    """
    key = "modes" if keys["lags"] is None else "lags"
    if (items := keys[key]) is None:
        return {} if keys["matrix"] is None else {"matrix": keys["matrix"]}
    is_list = isinstance(items, list | tuple) or (isinstance(items, np.ndarray) and items.ndim)
    if not is_list or len(items) == 0:
        raise InputError(f"{key} must be a non-empty list of matrices, not {format_value(items)}")
    if key == "lags":
        return {f"lag {k}": lag for k, lag in enumerate(items)}
    counts = {len(mode) if _is_list_of_lags(mode, keys) else 0 for mode in items}
    if counts == {0}:
        return {f"mode {number}": mode for number, mode in enumerate(items, 1)}
    if len(counts) > 1:
        raise InputError("if one mode is a list of lags, each must be a list of equally many")
    if keys["delays"] is not None:
        raise InputError("modes with lags together with `delays` are not supported; remove one")
    modes = enumerate(items, 1)
    return {f"lag {k} of mode {n}": lag for n, mode in modes for k, lag in enumerate(mode)}


def _is_list_of_lags(mode: Any, keys: Keys) -> bool:
    """Return whether a mode, as the user gave it, is a list of matrices rather than one matrix."""
    has_text = isinstance(mode, list | tuple) and any(isinstance(item, str) for item in mode)
    return keys["parameters"] is None and (has_text or is_matrix_list(mode))


def _square_matrices(given: Keys, reader: ElementReader) -> tuple[Array, ...]:
    """Return the matrices as arrays of elements, after checking that all are N x N for one N.

    `given` holds each matrix under its name in messages.

    Raises:
        InputError: An entry is invalid, or a matrix is not square or differs in size from the
            first.
        LimitError: N is more than `MAX_DIMENSION`.
    """
    matrices = tuple(reader.matrix(value, what) for what, value in given.items())
    for what, matrix in zip(given, matrices, strict=True):
        (rows, columns), size = matrix.shape, len(matrices[0])
        if rows != columns:
            raise InputError(
                f"{what} must be square, but has {pluralize(rows, 'row')} and "
                f"{pluralize(columns, 'column')}"
            )
        if rows != size:
            raise InputError(
                f"{what} is {rows} x {rows}, but {next(iter(given))} is {size} x {size}"
            )
        if size > MAX_DIMENSION:
            raise LimitError(f"the matrix has {size:,} rows and the limit is {MAX_DIMENSION:,}")
    return matrices


def _agent_count(agents: Any, size: int, keys: Keys) -> int:
    """Return the checked number of agents that share `size` coordinates, or False for none.

    `agents` is the user's value: a number, False, or None for one agent in each coordinate. `keys`
    holds the arguments of `Network`, and must have "clusters", "formation", "rules" and "table",
    even where they are None.

    Raises:
        InputError: The number is not a positive divisor of `size`, or `agents` is False while
            "clusters" or "formation" is not None.
    """
    if agents is False:
        for key in ("clusters", "formation"):
            if keys[key] is not None:
                raise InputError(f"`{key}` needs agents; give their number as `agents`")
        return False
    count = size if agents is None else check_integer(agents, "agents", least=1)
    if size % count:
        shared = pluralize(size, "rule") if keys["rules"] else f"a {size} x {size} matrix"
        shared = shared if keys["table"] is None else pluralize(size, "coordinate")
        raise InputError(
            f"{pluralize(count, 'agent')} cannot share {shared}: the number of agents must "
            f"divide {size}"
        )
    return count


def _read_names(value: Any, agents: int, size: int) -> tuple[str, ...]:
    """Return the user's `names` as a tuple: one for each of the `agents` or `size` coordinates.

    `agents` is False if there are none. Raise `InputError` for any other number of names, or if
    `value` is not an ordered collection of strings. Names may repeat.
    """
    is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | dict | set)
    names = tuple(value) if is_list and getattr(value, "shape", None) != () else ()
    if not names or not all(isinstance(name, str) for name in names):
        raise InputError(f"names must be a list of texts, not {format_value(value)}")
    if len(names) not in (agents, size):
        each = "" if agents in (False, size) else f"each of the {agents} agents, or for "
        raise InputError(
            f"names has {pluralize(len(names), 'name')}, but needs one for {each}each of the "
            f"{size} coordinates"
        )
    return tuple(map(str, names))


def _read_delays(value: Any, agents: int, modes: int | None) -> Array:
    """Return the user's `delays` as a read-only integer array: one table, or a stack of them.

    `value` is an `agents` x `agents` table, or a list with such a table for each mode, which gives
    the shape (modes, agents, agents). `modes` is their number, or None if there is one matrix.

    Raise `InputError` if a table has the wrong size or an entry that is not a non-negative integer,
    or if a list of tables does not have one for each mode.
    """
    if not is_matrix_list(value):
        delays = _read_delay_table(value, agents, "delays").copy()
    elif len(value) == modes:
        delays = np.stack(
            [_read_delay_table(v, agents, f"delays {k}") for k, v in enumerate(value, 1)]
        )
    else:
        advice = "give one table, or one for each" if modes else "give one table"
        raise InputError(
            f"delays has {pluralize(len(value), 'table')}, but the network has "
            f"{pluralize(modes or 1, 'mode')}; {advice}"
        )
    delays.flags.writeable = False
    return delays


def _read_delay_table(value: Any, agents: int, what: str) -> Array:
    """Return one `agents` x `agents` table of delays, which messages call `what`, as an array.

    Raise `InputError` if it has another size, or an entry that is not a non-negative integer.
    """
    delays = integer_matrix(value, what)
    if delays.shape != (agents, agents):
        raise InputError(
            f"{what} must be {agents} x {agents}, one for each pair of agents, but is "
            f"{delays.shape[0]} x {delays.shape[1]}"
        )
    for row, column in np.argwhere(delays < 0)[:1] + 1:
        raise InputError(f"{what}, row {row}, column {column}: a delay cannot be negative")
    return delays


def _read_switching(keys: Keys, agents: int) -> str | tuple[int, ...] | None:
    """Return the checked `switching`: "arbitrary", a tuple of the modes to repeat, or None.

    `keys` holds the arguments of `Network`, and must have "switching", "modes", "probabilities" and
    "ring", even where they are None. The result is None without modes, and with them "arbitrary" by
    default. Modes count from 0. `agents` is the number of agents, or False for none.

    Raises:
        InputError: The value is invalid, a sequence comes with `probabilities`, or the switching is
            arbitrary or random on a ring or without agents.
    """
    value = keys["switching"]
    if keys["modes"] is None:
        return None
    if value is not None and not isinstance(value, str):
        if keys["probabilities"] is not None:
            raise InputError("give either `probabilities` or a sequence in `switching`, not both")
        return parse_modes(value, len(keys["modes"]), "switching")
    if value not in (None, "arbitrary"):
        raise InputError(
            f'switching must be "arbitrary" or a list of modes, not {format_value(value)}'
        )
    if keys["ring"] is not None or not agents:
        kind = "arbitrary" if keys["probabilities"] is None else "random"
        raise InputError(
            f"{kind} switching {'on a `ring`' if agents else 'without agents'} is not "
            "supported; give `switching`, a list of modes to repeat"
        )
    return "arbitrary"


def _read_inputs(value: Any, size: int, reader: ElementReader) -> Array:
    """Return the user's input matrix B as an array of elements, which must have `size` rows.

    Raise `InputError` if it has another number of rows, or `reader` refuses an entry.
    """
    inputs = reader.matrix(value, "inputs")
    if len(inputs) != size:
        raise InputError(f"inputs has {pluralize(len(inputs), 'row')}, but the matrix has {size}")
    return inputs


def _read_outputs(value: Any, size: int, reader: ElementReader) -> Array:
    """Return the user's output matrix C as an array of elements, which must have `size` columns.

    Raise `InputError` if it has another number of columns, or `reader` refuses an entry.
    """
    outputs = reader.matrix(value, "outputs")
    if outputs.shape[1] != size:
        raise InputError(
            f"outputs has {pluralize(outputs.shape[1], 'column')}, but the matrix has {size}; give "
            "one row for each output"
        )
    return outputs


def _assumption_notes(
    field: Scalars, agents: int | None, size: int, from_rules: bool
) -> list[Note]:
    """Return the notes on an assumed number of agents, and on what integers mean in GF(p^k).

    The note "agents_assumed" comes if `agents` is None and `size` is above 1, and "extension_field"
    over GF(p^k) with k > 1. Neither is a warning.

    Args:
        field: The field or ring.
        agents: The number of agents, False for none, or None if the input did not tell.
        size: The number of coordinates.
        from_rules: Whether the system was given as rules, which changes the wording.
    """
    notes = []
    if agents is None and size > 1:
        message = "No agent count was given, so every coordinate is an agent (m = 1)."
        notes.append(Note("agents_assumed", message))
    if field.modulus is not None:
        numbers = "the entries of a state" if from_rules else "entries"
        message = (
            f"{field} is not the integers mod {field.order}: {numbers} stand for polynomials in "
            f"base {field.characteristic}, modulo {format_polynomial(field.modulus, 'x')}."
        )
        if from_rules:
            message += " In a rule, an integer is 1 + ... + 1, and alpha is the modulus's root."
        notes.append(Note("extension_field", message))
    return notes
