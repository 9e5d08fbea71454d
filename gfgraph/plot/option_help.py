"""Show the keys of a function's `**options` to `help` and to the completion of a notebook."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable
from typing import Any, TypeVar

from gfgraph.plot.option_types import Options

_Function = TypeVar("_Function", bound=Callable[..., Any])


def list_options(accepted: type) -> Callable[[_Function], _Function]:
    """Return a decorator that adds the keys of a `TypedDict` to a signature and a docstring.

    The function must end in `**options`, and its docstring must have a `Returns:` section. The
    description of each key is taken from the docstring of `Options`, so that it is written once.
    `accepted` is the `TypedDict`. The decorator changes the function in place, and its calls behave
    as before.
    """
    names = list(accepted.__annotations__)
    entries = re.findall(r"^(    (\w+): .*(?:\n        .*)*)", inspect.getdoc(Options) or "", re.M)
    listed = "\n".join(entry for entry, name in entries if name in names)
    keywords = [inspect.Parameter(n, inspect.Parameter.KEYWORD_ONLY, default=None) for n in names]

    def decorate(function: _Function) -> _Function:
        signature = inspect.signature(function)
        *named, rest = signature.parameters.values()
        vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords, rest])
        section = f"Keyword Args:\n{listed}\n\nReturns:"
        function.__doc__ = (inspect.getdoc(function) or "").replace("Returns:", section)
        return function

    return decorate
