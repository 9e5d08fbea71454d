"""Find the matrices in a script, a session, or a printout that uses brackets. Nothing is run.

`languages` decides the language, whose own rules `comments`, `tokens`, `statements` and `python`
follow to make one kind of tree. `walk` then takes each statement. An expression either spells a
matrix out (`forms`), or is followed for what it may do to one (`flows`).
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import shown
from gfgraph.notation.matrices.found import Found
from gfgraph.notation.matrices.limits import too_deep
from gfgraph.notation.matrices.numbers import ELLIPSIS, SHORTENED
from gfgraph.notation.matrices.printouts import unbroken
from gfgraph.notation.matrices.rows import NO_ARITHMETIC, refuse_operation, skipped
from gfgraph.notation.matrices.scripts import vocabulary as words
from gfgraph.notation.matrices.scripts.comments import JOINED, code_of
from gfgraph.notation.matrices.scripts.expressions import is_row
from gfgraph.notation.matrices.scripts.languages import Language, language_of
from gfgraph.notation.matrices.scripts.python import python_statements
from gfgraph.notation.matrices.scripts.scope import Candidate, Role, holders
from gfgraph.notation.matrices.scripts.sessions import Session, session_of
from gfgraph.notation.matrices.scripts.statements import Statements
from gfgraph.notation.matrices.scripts.syntax import Node, called, listing
from gfgraph.notation.matrices.scripts.tokens import PROMPT, tokens_of
from gfgraph.notation.matrices.scripts.walk import Walk
from gfgraph.notation.matrices.stated import with_header, with_remarks

_MATRIX_STRING = re.compile(r"""\b(mat(?:rix)?)\((['"])([-0-9.,; ]+)\2""")  # np.matrix("1 2; 3 4")
_EDGES = re.compile(r"(?i:(?:weighted_?)?(?:edge|arc|link)(?:s|[_.]?list))")
_DANGLING = re.compile(
    r"[-+*/^@.']?[-+*/^.,0-9e ]*[0-9][-+*/^.,0-9e ]*$|[*^@'+] ?\S*$|[-+] ?\w+ ?[(*]|\.T$|-$"
)


def script_matrices(text: str, suffix: str) -> list[Found]:
    text = re.sub(f"[{JOINED}{PROMPT}]", "?", text)
    text = _MATRIX_STRING.sub(_rows_of_string, re.sub(r"(?m)^```.*", "", text))
    language = language_of(text, suffix)
    session = session_of(text, language)
    walk = Walk(language, text.split("\n"))
    try:
        statements, comments = _parsed(session.text, language)
        _run(walk, statements, session, is_certain=suffix == ".m")
    except RecursionError:
        raise too_deep() from None
    lines = {candidate.line for candidate in walk.spelled.values()}
    lines |= {node.line for node in walk.spelled}
    others = [node for node in statements if lines.isdisjoint(_first_lines(node))]
    _refuse_stray(walk, [node for node in others if node.line not in session.printed])
    return _found(walk, others, comments, session.printed)


def _rows_of_string(match: re.Match[str]) -> str:
    rows = (", ".join(row.replace(",", " ").split()) for row in match[3].split(";"))
    return f"{match[1]}([[{'], ['.join(rows)}]]"


def _parsed(text: str, language: Language) -> tuple[list[Node], list[str]]:
    code = code_of(text, language)
    if language.is_python:
        statements = python_statements(code, language)
    else:
        text = unbroken(code.text, JOINED) if language is Language.GAP else code.text
        statements = Statements(tokens_of(text, language), code.strings, language).script()
    return list(_with_rows_joined(statements)), code.comments


def _with_rows_joined(statements: list[Node]) -> Iterator[Node]:
    """Rows in brackets that follow each other, as Sage prints them, make one matrix."""
    at = 0
    while at < len(statements):
        node, start = statements[at], at + 1
        first, at = node.children[1] if node.kind == "assign" else node, start
        while is_row(first) and at < len(statements) and is_row(statements[at]):
            at += 1
        if at > start:
            rows = listing(first.text, first.line, [first, *statements[start:at]])
            rows.children = [Node("row", "", row.line, [row]) for row in rows.items]
            node = replace(node, children=[node.children[0], rows]) if node is not first else rows
        yield node


def _run(walk: Walk, statements: list[Node], session: Session, *, is_certain: bool) -> None:
    for node in statements:
        if node.kind == "assign" and node.text == "function":  # MATLAB's come last in their file
            walk.statement(node)
    tables, asked = session.tables[::-1], None
    starts = sorted({node.line for node in statements} | {table.line for table in tables})
    following = dict(pairwise(starts))
    for node in [*statements, Node("row", "", len(walk.lines) + 1)]:
        while tables and tables[-1].line < node.line:
            line, name, written = tables.pop()
            walk.is_printed = True
            walk.take_printed(name or asked, written, line)
        walk.is_printed = node.line in session.printed
        walk.is_answered = following.get(node.line) in session.printed
        if is_certain and _may_be_a_script(node, walk):
            walk.line = node.line
            walk.lose_track()
        if asked and walk.is_printed and (node.kind == "list" or called(node) in ("array", "GF")):
            node = Node("assign", "=", node.line, [Node("name", asked, node.line), node])
        walk.statement(node)
        asked = None if walk.is_printed else _asked_for(node, walk)
    walk.finish()


def _may_be_a_script(node: Node, walk: Walk) -> bool:
    is_word = node.kind == "name" and node.text not in walk.scope
    return is_word and walk.language is Language.MATLAB and not words.COMMANDS.fullmatch(node.text)


def _asked_for(node: Node, walk: Walk) -> str | None:
    """The variable that a statement prints, if its value is not known otherwise."""
    if called(node) in ("print", "disp", "Display") and len(node.children) == 2:
        node = node.children[1]
    variable = walk.scope.of(node)
    return node.text if node.kind == "name" and not (variable and variable.flow) else None


def _first_lines(node: Node) -> set[int]:
    return {node.line, *(part.line for part in node.children[:2] if node.kind == "assign")}


def _refuse_stray(walk: Walk, others: list[Node]) -> None:
    """Refuse numbers and operators that belong to no list."""
    last = max((candidate.line for candidate in walk.candidates), default=0)
    for node in others:
        place = f"line {node.line}"
        text = node.text if node.kind in ("opaque", "number", "run", "name") else ""
        if node.kind in ("unary", "binary"):
            text = re.split("[#%]", walk.lines[node.line - 1])[0].strip(" \t;")
        if ELLIPSIS.fullmatch(text):
            raise InputError(f"{place}: {SHORTENED}")
        if _DANGLING.match(text[:200]):
            raise InputError(
                f"{place}: {shown(text)} stands outside the brackets; give the matrix alone"
            )
        refuse_operation(place, text, is_last=node.line > last and "T" not in walk.scope)


def _found(
    walk: Walk, others: list[Node], comments: list[str], printed: frozenset[int]
) -> list[Found]:
    candidates = sorted(walk.candidates, key=lambda candidate: candidate.line)
    if any(candidate.is_square and not candidate.is_printed for candidate in candidates):
        candidates = [c for c in candidates if c.written or not c.is_printed]
    unread = [n for n in others if n.kind in ("prose", "opaque") and n.text[:7] != "import "]
    lines = dict.fromkeys(node.line for node in unread if node.line not in printed)
    notes = skipped([(f"line {line}", walk.lines[line - 1].strip()) for line in lines])
    for candidate in candidates:
        _doubt_if_not_a(candidate, walk)
        if candidate.written:
            try:
                written = with_header(candidate.written, "\n".join(comments))
                remarks = (n.text for n in unread if candidate.is_printed or n.line not in printed)
                written = with_remarks(written, "\n".join(remarks))
                candidate.written = replace(written, notes=notes + written.notes)
            except InputError as error:
                candidate.refuse(error)
    return [candidate.found() for candidate in candidates]


def _doubt_if_not_a(candidate: Candidate, walk: Walk) -> None:
    """Where the script works out an A of its own, another matrix is unlikely to be the system."""
    if candidate.shape == (3, 3) and _EDGES.fullmatch(candidate.name or ""):
        candidate.doubt = candidate.doubt or (
            f"line {candidate.line}: {candidate.name} could be three edges; head them source, "
            "target and weight in a table, or take them for a matrix with `pick` (--pick 1)"
        )
    own = walk.scope.get("A")
    is_unrelated = own is None or own.function or (own.constant is not None and candidate.name)
    if own is None or is_unrelated or candidate.name == "A":
        return
    if candidate not in holders(own.flow, Role.WHOLE) or own.candidate is None:
        candidate.doubt = candidate.doubt or (
            f"the text sets A without writing out its entries; {NO_ARITHMETIC}, or take "
            f"the matrix of line {candidate.line} with `pick` (--pick {candidate.name or 1})"
        )
