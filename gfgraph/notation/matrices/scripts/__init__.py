"""Find the matrices in a script, a session, or a printout that uses brackets. Nothing is run.

`languages` decides the language, whose rules `comments`, `tokens`, `statements` and `python` follow
to make one kind of syntax tree. `definitions` then finds the matrices that are written out, with
`constructors`, and where each name is used. `mentions` judges each later mention of a matrix by the
rule in `uses`: it is harmless, it is refused, or it gets a warning.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from gfgraph.core.errors import InputError
from gfgraph.core.numbers.integers import format_value
from gfgraph.core.results import Note
from gfgraph.notation.matrices.found_matrices import FoundMatrix, with_choice_warnings
from gfgraph.notation.matrices.limits import nesting_error
from gfgraph.notation.matrices.numbers import ELLIPSIS, SHORTENED
from gfgraph.notation.matrices.printouts import join_broken_lines
from gfgraph.notation.matrices.rows import NO_ARITHMETIC, check_no_operation, skipped_line_notes
from gfgraph.notation.matrices.scripts.comments import CONTINUATION, split_code
from gfgraph.notation.matrices.scripts.definitions import Definitions
from gfgraph.notation.matrices.scripts.expressions import is_row
from gfgraph.notation.matrices.scripts.languages import Language, detect_language
from gfgraph.notation.matrices.scripts.mentions import MentionJudge
from gfgraph.notation.matrices.scripts.python import python_statements
from gfgraph.notation.matrices.scripts.scope import Candidate, Variable
from gfgraph.notation.matrices.scripts.sessions import Session, split_session
from gfgraph.notation.matrices.scripts.statements import StatementParser
from gfgraph.notation.matrices.scripts.syntax import Node, called, list_node
from gfgraph.notation.matrices.scripts.tokens import PROMPT, tokenize
from gfgraph.notation.matrices.stated_fields import (
    with_field_from_remarks,
    with_field_from_settings,
)

_MATRIX_STRING = re.compile(r"""\b(mat(?:rix)?)\((['"])([-0-9.,; ]+)\2""")  # np.matrix("1 2; 3 4")
_EDGES = re.compile(r"(?i:(?:weighted_?)?(?:edge|arc|link)(?:s|[_.]?list))")
_ROW_OF_NUMBERS = re.compile(r"\s*\S+(?:[\s,;]++-?[0-9]++){2,}+[\s,;]*")
_DANGLING = re.compile(
    r"[-+*/^@.']?[-+*/^.,0-9e ]*[0-9][-+*/^.,0-9e ]*$|[*^@'+] ?\S*$|[-+] ?\w+ ?[(*]|\.T$|-$"
)


def script_matrices(text: str, suffix: str) -> list[FoundMatrix]:
    """Return each matrix that a script or a session writes out, in the order of their lines.

    Nothing is run. A session is a script pasted with its prompts and output. Nesting past
    `MAX_NESTING`, or more than `MAX_TOKENS` tokens or `MAX_MATRICES` matrices, raises `LimitError`.

    Args:
        text: The whole file.
        suffix: The ending of its name in lower case, such as ".m", or "" if there is none.

    Raises:
        InputError: If the text as a whole cannot be read. A fault of one matrix is raised only when
            that matrix is loaded.
    """
    text = re.sub(f"[{CONTINUATION}{PROMPT}]", "?", text)
    text = _MATRIX_STRING.sub(_rows_of_string, re.sub(r"(?m)^```.*", "", text))
    language = detect_language(text, suffix)
    session = split_session(text, language)
    script = Definitions(language, text.split("\n"), suffix)
    try:
        statements, comments = _parse(session.text, language)
        _read_statements(script, statements, session)
    except RecursionError:
        raise nesting_error() from None
    lines = {candidate.line for candidate in script.by_node.values()}
    lines |= {node.line for node in script.by_node}
    others = [node for node in statements if lines.isdisjoint(_first_lines(node))]
    _check_stray_text(script, [node for node in others if node.line not in session.printed])
    return _found_matrices(script, others, comments, session.printed)


def _rows_of_string(match: re.Match[str]) -> str:
    """Rewrite a match of `matrix("1 2; 3 4"` as `matrix([[1, 2], [3, 4]]`."""
    rows = (", ".join(row.replace(",", " ").split()) for row in match[3].split(";"))
    return f"{match[1]}([[{'], ['.join(rows)}]]"


def _parse(text: str, language: Language) -> tuple[list[Node], list[str]]:
    """Return the top-level statements of a script as syntax trees, and the texts of its comments.

    Both are in the order of `text`, in which any prompts such as `>>` must have been replaced by
    `split_session`. Brackets that do not match raise `InputError`, and a script past the limits of
    `tokenize` raises `LimitError`.
    """
    code = split_code(text, language)
    if language.is_python:
        statements = python_statements(code, language)
    else:
        text = join_broken_lines(code.text, CONTINUATION) if language is Language.GAP else code.text
        statements = StatementParser(tokenize(text, language), code.strings, language).script()
    return list(_with_rows_joined(statements)), code.comments


def _with_rows_joined(statements: list[Node]) -> Iterator[Node]:
    """Yield the statements, with each series of bracketed rows joined into one matrix.

    Sage prints a matrix in that way: `[1 2]` above `[3 4]`. The first row may be the value of an
    assignment, which then gets the whole matrix.
    """
    at = 0
    while at < len(statements):
        node, start = statements[at], at + 1
        first, at = node.children[1] if node.kind == "assign" else node, start
        while is_row(first) and at < len(statements) and is_row(statements[at]):
            at += 1
        if at > start:
            rows = list_node(first.text, first.line, [first, *statements[start:at]])
            rows.children = [Node("row", "", row.line, [row]) for row in rows.items]
            node = replace(node, children=[node.children[0], rows]) if node is not first else rows
        yield node


def _read_statements(script: Definitions, statements: list[Node], session: Session) -> None:
    """Find the matrices that the top-level `statements` write out, and check their later uses.

    `script` must be new, and is filled in place. Its `candidates` get one record for each matrix,
    with any error or warnings that its uses cause. `session` is the text that the statements were
    parsed from, and the tables that it prints are added too. A matrix that is printed just after a
    statement such as `A` or `print(A)` gets that name.
    """
    functions = [node for node in statements if (node.kind, node.text) == ("assign", "function")]
    for node in functions:  # MATLAB's come last in their file
        script.visit(node)
    tables, asked = session.tables[::-1], None
    for node in [*statements, Node("row", "", len(script.lines) + 1)]:
        while tables and tables[-1].line < node.line:
            script.line, name, written = tables.pop()
            script.is_printed = True
            table = Candidate(name or asked, script.line, written, written.entries.shape)
            if table.is_square or table.name not in script.scope:
                script.bind_printed(table.name, script.add(Node("junk", "", table.line), table))
        script.is_printed = node.line in session.printed
        if asked and script.is_printed and (node.kind == "list" or called(node) in ("array", "GF")):
            node = Node("assign", "=", node.line, [Node("name", asked, node.line), node])
        if node not in functions:
            script.visit(node)
        asked = None if script.is_printed else _printed_name(node, script)
    script.finish()
    for candidate in script.candidates:
        MentionJudge(script, candidate).run()


def _printed_name(node: Node, script: Definitions) -> str | None:
    """Return the name of the variable that a statement such as `A` or `print(A)` shows.

    The result is None for any other statement, and if `script` knows that variable's entries
    already.
    """
    if called(node) in ("print", "disp", "Display") and len(node.children) == 2:
        node = node.children[1]
    is_known = (script.scope.lookup(node) or Variable()).candidate
    return node.text if node.kind == "name" and not is_known else None


def _first_lines(node: Node) -> set[int]:
    """Return the lines in which a statement, and each side of an assignment, starts."""
    return {node.line, *(part.line for part in node.children[:2] if node.kind == "assign")}


def _check_stray_text(script: Definitions, others: list[Node]) -> None:
    """Raise `InputError` if a statement is a bare number, an ellipsis or a fragment like `* 2`.

    These could be entries, factors or missing rows of a matrix, so they must not be skipped.
    `others` are the top-level statements that write out no matrix, and `script` must already hold
    the matrices that the rest write out.
    """
    last = max((candidate.line for candidate in script.candidates), default=0)
    for node in others:
        place = f"line {node.line}"
        text = node.text if node.kind in ("opaque", "number", "run", "name") else ""
        if node.kind in ("unary", "binary"):
            text = re.split("[#%]", script.lines[node.line - 1])[0].strip(" \t;")
        if ELLIPSIS.fullmatch(text):
            raise InputError(f"{place}: {SHORTENED}")
        if _DANGLING.match(text[:200]):
            raise InputError(
                f"{place}: {format_value(text)} stands outside the brackets; give the matrix alone"
            )
        check_no_operation(place, text, is_last=node.line > last and "T" not in script.scope)


def _found_matrices(
    script: Definitions, others: list[Node], comments: list[str], printed: frozenset[int]
) -> list[FoundMatrix]:
    """Return the matrices that `script` writes out, with any field that comments or prose state.

    They come in the order of their lines. The `InputError` for two fields that conflict is raised
    only when the matrix is loaded.

    Args:
        script: The script, after `_read_statements` has filled it. Its `candidates`, the records of
            its matrices, are changed in place.
        others: Its top-level statements that write out no matrix, among which the prose is sought.
        comments: The text of each comment, which may hold a setting such as `field=5`.
        printed: The numbers, from 1, of the lines that are an interpreter's output.
    """
    candidates = sorted(script.candidates, key=lambda candidate: candidate.line)
    if any(candidate.is_square and not candidate.is_printed for candidate in candidates):
        candidates = [c for c in candidates if c.written or not c.is_printed]
    unread = [n for n in others if n.kind in ("prose", "opaque")]
    lines = dict.fromkeys(node.line for node in unread if node.line not in printed)
    notes = skipped_line_notes([(f"line {line}", script.lines[line - 1].strip()) for line in lines])
    for candidate in candidates:
        _check_name(candidate, script)
        if candidate.written:
            try:
                written = with_field_from_settings(candidate.written, "\n".join(comments))
                remarks = (n.text for n in unread if candidate.is_printed or n.line not in printed)
                written = with_field_from_remarks(written, "\n".join(remarks))
                candidate.written = replace(written, notes=notes + written.notes)
            except InputError as error:
                candidate.refusal = candidate.refusal or error
    rows = [line for line in lines if _ROW_OF_NUMBERS.fullmatch(script.lines[line - 1][:2_000])]
    found = [candidate.found() for candidate in candidates]
    return with_choice_warnings(found, [candidate.line for candidate in candidates], rows)


def _check_name(candidate: Candidate, script: Definitions) -> None:
    """Mark `candidate`, a matrix that a script writes out, if names suggest it is not the system's.

    `script` must have visited every statement. If its variable A holds something else, the
    candidate's `doubt` is set, so that it is read only when the user picks it. An A that is a
    function does not count, nor does a constant A if the candidate has a name. A 3 x 3 candidate
    with a name such as `edges` gets a warning.
    """
    if candidate.shape == (3, 3) and _EDGES.fullmatch(candidate.name or ""):
        message = (
            f"Line {candidate.line}: took {candidate.name} for a matrix, but it could be three "
            "edges. For edges, give a table that is headed source, target and weight."
        )
        candidate.warnings[candidate.line] = Note("edges_as_matrix", message, warning=True)
    own = script.scope.get("A")
    if own is None or own.function or (own.constant is not None and candidate.name):
        return
    if candidate.name != "A" and own.candidate is not candidate:
        candidate.doubt = candidate.doubt or (
            f"the text sets A without writing out its entries; {NO_ARITHMETIC}, or take "
            f"the matrix of line {candidate.line} with `pick` (--pick {candidate.name or 1})"
        )
