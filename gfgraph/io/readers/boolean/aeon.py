"""Read SBML-qual and .aeon through biodivine-aeon, in a child process: deep nesting crashes it."""

from __future__ import annotations

import json
import re
import sys
from importlib.util import find_spec
from typing import Any

from gfgraph.core.child_processes import ChildFailure, limit_memory, run_child
from gfgraph.core.errors import InputError
from gfgraph.io.readers.boolean.text import boolean_model_keys
from gfgraph.io.readers.source import Source
from gfgraph.notation.rules.statements import SYNCHRONOUS, input_notes

_SECONDS, _MEMORY_BYTES = 30, 2 * 2**30
_SBML = re.compile(r"<(?:\w+:)?sbml\b")
_AEON_LINE = re.compile(
    r"(?m)^[ \t]*(?:\$\w+[ \t]*:[ \t(!]*\w[\w \t()&|!^<=>,]*"
    r"|\w+[ \t]*-(?:[>?]\?|\|\??)[ \t]*\w+ *)$"
)


def read_with_aeon(source: Source) -> dict[str, Any] | None:
    """Return the arguments of `Network` for an SBML or .aeon file, or None for any other file.

    The keys are "rules", "field" (2), "initial" (None) and the reader's "notes". A variable with
    neither a function nor regulators keeps its value. The model is parsed in a child process.

    Raises:
        InputError: biodivine-aeon is not installed or cannot read it, or a function is missing or
            has unknown parameters.
        LimitError: Parsing took more than `_SECONDS`, or the rules are too long.
    """
    head = source.head
    if _SBML.search(head):
        kind = "SBML"
    elif re.search(r"-[>|?]", head) and (source.suffix == ".aeon" or _AEON_LINE.search(head)):
        kind = "AEON"
    else:
        return None
    if find_spec("biodivine_aeon") is None:
        raise InputError(f"an {kind} file needs biodivine-aeon: pip install 'gfgraph[biology]'")
    program = f"from {__name__} import print_functions; print_functions({kind!r})"
    try:
        output, _ = run_child("biodivine-aeon", program, source.text.strip().encode(), _SECONDS)
    except ChildFailure as failure:
        cause = "it is nested too deeply, or damaged" if failure.crashed else failure.complaints
        cause = cause.rpartition("\n")[2].removeprefix("RuntimeError: ")[:300]
        raise InputError(f"cannot read it as a Boolean model in {kind}: {cause}") from None
    functions = json.loads(output)
    inputs = [name for name, function in functions.items() if function is None]
    rules = [f"{name} = {function or name}" for name, function in functions.items()]
    return boolean_model_keys(rules, *input_notes(inputs), SYNCHRONOUS)


def print_functions(kind: str) -> None:
    """Print, as JSON, each variable's function in the "SBML" or "AEON" model on standard input.

    The object maps each name to a formula with only and, or and not. A variable with neither a
    function nor regulators is an input, and gets null. Any other function that is missing or has
    parameters ends the process with a message. It limits the process's memory, so it is only for a
    child process.
    """
    from biodivine_aeon import BooleanNetwork

    limit_memory(_MEMORY_BYTES)
    parse = BooleanNetwork.from_sbml if kind == "SBML" else BooleanNetwork.from_aeon
    network = parse(sys.stdin.buffer.read().decode())
    functions = {}
    for name in network.variable_names():
        function = network.get_update_function(name)
        if network.predecessors(name) if function is None else function.support_parameters():
            sys.exit(f"the function of {name} is left open, so this is a family of networks")
        functions[name] = None if function is None else str(function.to_and_or_normal_form())
    json.dump(functions, sys.stdout)
