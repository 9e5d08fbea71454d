"""A plate: several systems in lettered panels, with one style of marks and one legend."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from string import ascii_lowercase
from typing import Any, NamedTuple

from gfgraph.core.errors import InputError, LimitError
from gfgraph.core.numbers.integers import pluralize
from gfgraph.plot.drawing import Drawing, automatic_views, finish_drawing, fitting_candidate
from gfgraph.plot.layout.basin_figure import MAX_LABELLED
from gfgraph.plot.options import MARGIN, NARROWEST, Page, Request
from gfgraph.plot.scene import marks
from gfgraph.plot.scene.frame import DoesNotFit, Frame, LegendKey
from gfgraph.plot.scene.shapes import Scene
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.candidate import Candidate

_GAP = 14.0
_TITLE_AND_LEGEND = 36.0


class _Panel(NamedTuple):
    """One system as it was drawn, with the rank from 0 of its candidate, and its frame."""

    subject: Subject
    rank: int
    candidate: Candidate
    scene: Scene
    frame: Frame


def draw_plate(sources: Sequence[Any], view: str, request: Request) -> Drawing:
    """Return one figure with a lettered panel for each system in `sources`, and a shared legend.

    `view` is a key of `VIEWS`, or "auto" for the first view that fits them all, and `request` holds
    the checked options. Raises `InputError` if there is no system, and `LimitError` if there are
    more than 26 or the panels do not fit.
    """
    if not sources:
        raise InputError("a plate needs at least one system")
    if len(sources) > len(ascii_lowercase):
        raise LimitError(f"a plate holds {len(ascii_lowercase)} systems, not {len(sources):,}")
    # Without a width, a plate does not try a single column.
    pages = (
        request.pages()[-1:] if request.width or not request.every_state else request.pages()[1:]
    )
    subjects, reasons = _subjects(sources, request, pages[0]), []
    for name in automatic_views(subjects[0]) if view == "auto" else (view,):
        for page in pages:
            try:
                with request.theme.typeface.in_use():
                    return _framed(*_best_grid(subjects, name, page), name, request, page)
            except DoesNotFit as reason:
                reasons.append(reason)
    raise LimitError(f"cannot draw the {view} view as a plate: {reasons[0]}")


def _subjects(sources: Sequence[Any], request: Request, page: Page) -> list[Subject]:
    """Return a `Subject` (a system with the figure's options) for each panel of one figure.

    `sources` holds 1 to 26 systems, or results that came from them. So that the panels match, the
    subjects share their colours and the least size of a state's box, measured in the font of
    `page`. Each name starts with its letter, such as "(a)", and none draws a legend of its own.
    """
    subjects = [Subject(source, replace(request, title=True)) for source in sources]
    as_vectors = request.labels == "auto" and not all(s.has_single_digits for s in subjects)
    one_field = len({subject.scalars_name for subject in subjects}) == 1
    for letter, subject in zip(ascii_lowercase, subjects, strict=False):
        subject.name = f"({letter}) {subject.short_name if one_field else subject.name}"
        subject.colouring, subject.drawn_frames = subjects[0].colouring, []
        subject.avoids_rings = not all(other.model.solved_by_algebra for other in subjects)
        if len({other.space.size for other in subjects}) == 1:
            subject.usual_aside = ""
        if as_vectors:
            subject.label_style = "vector"
    # The last states have the longest labels.
    infos = [
        subject.state_info(subject.space.state_at(subject.space.size - 1 - k), cyclic=False)
        for subject in subjects
        for k in range(min(MAX_LABELLED, subject.space.size))
    ]
    with request.theme.typeface.in_use():
        box = marks.box_size(
            [replace(i, cyclic=True, in_sync_set=False) for i in infos], page.small
        )
    for subject in subjects:
        subject.least_box = box
    return subjects


def _best_grid(subjects: list[Subject], view: str, page: Page) -> tuple[list[_Panel], int]:
    """Draw the named view of each subject in grids on `page`; return the best (panels, columns).

    `subjects` come from `_subjects`, and there is one panel for each, in order. A panel's rank is 0
    if it is drawn in the view's best way, 1 for the next best, and so on. The best grid has the
    least sum of ranks, and among those the most columns. Either all panels label their states or
    none does. Raises `DoesNotFit` if no grid fits.
    """
    count, grids, reason = len(subjects), [], DoesNotFit("the panels do not fit")
    most = max(1, int((page.width + _GAP) // (NARROWEST + _GAP)))
    for rows in dict.fromkeys(math.ceil(count / columns) for columns in range(most, 0, -1)):
        columns = math.ceil(count / rows)
        width = (page.width + _GAP) / columns - _GAP
        cell = replace(page, width=width, height=(page.height - _TITLE_AND_LEGEND) / rows - _GAP)
        try:
            panels = [_panel(subject, view, replace(cell, emphasis=1)) for subject in subjects]
            if len({panel.candidate.labelled for panel in panels}) > 1:
                panels = [_panel(subject, view, cell, dots=True) for subject in subjects]
        except DoesNotFit as no_room:
            reason = no_room
            continue
        grids.append((panels, columns))
        if not any(panel.rank for panel in panels):
            break
    if not grids:
        raise reason
    return min(grids, key=lambda grid: sum(panel.rank for panel in grid[0]))


def _panel(subject: Subject, view: str, cell: Page, dots: bool = False) -> _Panel:
    """Return the best panel of this view that fits the cell, without labels if `dots`.

    `cell` is the space for one system of a multi-panel figure. Raises `DoesNotFit`, with the
    panel's letter, if none fits. The subject must come from `_subjects`.
    """
    try:
        rank, candidate, scene = fitting_candidate(subject, view, [cell], skip_labelled=dots)
    except DoesNotFit as reason:
        raise DoesNotFit(f"in panel {subject.name.split()[0]}, {reason}") from None
    assert isinstance(scene, Scene) and subject.drawn_frames
    return _Panel(subject, rank, candidate, scene, subject.drawn_frames[-1])


def _framed(panels: list[_Panel], columns: int, view: str, request: Request, page: Page) -> Drawing:
    """Return the finished figure of these panels in a grid, with one title and one legend.

    There must be 1 to 26 panels of the view named `view`, each drawn to fit one of `columns`
    columns of `page`. They fill rows from the left, and their summaries and notes are merged.
    `request` says whether there is a title and a legend.
    """
    body, top = Scene(), 0.0
    for first in range(0, len(panels), columns):
        row = panels[first : first + columns]
        for k, panel in enumerate(row):
            body.place(panel.scene, complex(k * (page.width + _GAP) / columns - MARGIN, top))
        top += max(panel.scene.size.imag for panel in row) + _GAP
    subject, frames = panels[0].subject, [panel.frame for panel in panels]
    frame = Frame(keys=_merged_keys(frames), legend=request.legend)
    frame.hints = _merged(frame.hints for frame in frames)
    frame.caveats = _merged(frame.caveats for frame in frames)
    if isinstance(request.title, str):
        frame.title = subject.users_text(request.title)
    elif request.title and len({panel.subject.scalars_name for panel in panels}) == 1:
        noun = "Networks" if all(panel.subject.model.has_agents for panel in panels) else "Maps"
        frame.title = " over ".join(filter(None, (noun, subject.scalars_name)))
    if not subject.usual_aside:
        frame.aside = f"{subject.quantity(subject.space.size, 'state')} each"
    scene = frame.around(body, page, centred=False)
    drawings = [finish_drawing(p.subject, view, p.candidate, scene) for p in panels]
    summary = f"{pluralize(len(panels), 'panel')}: "
    summary += "; ".join(_merged([drawing.summary] for drawing in drawings))
    notes = tuple(_merged(drawing.notes for drawing in drawings))
    title = "; ".join(drawing.title for drawing in drawings)
    return replace(drawings[0], summary=summary, title=title, notes=notes)


def _merged_keys(frames: list[Frame]) -> list[LegendKey]:
    """Return each of the panels' legend keys once.

    `frames` holds the title and legend of each panel, in the order of the letters a, b, c. Where
    one mark has two meanings, or one meaning two marks, a key starts with its panels' letters. The
    shade of the value 1, for one, depends on the field.
    """
    keys = list(dict.fromkeys(key for frame in frames for key in frame.keys))
    looks = [[replace(s, style=replace(s.style, role="")) for s in key.sample] for key in keys]
    meanings, merged = [key.meaning for key in keys], []
    for key, look in zip(keys, looks, strict=True):
        letters = [ascii_lowercase[k] for k, frame in enumerate(frames) if key in frame.keys]
        is_ambiguous = looks.count(look) > 1 or meanings.count(key.meaning) > 1
        prefix = f"({', '.join(letters)}) " if is_ambiguous and len(letters) < len(frames) else ""
        merged.append(key._replace(meaning=prefix + key.meaning))
    return merged


def _merged(sentences: Iterable[Sequence[str]]) -> list[str]:
    """Return each of the panels' sentences once, after its panels' letters unless all have it.

    `sentences` holds one list for each panel, in the order of the letters a, b, c. The result is
    like "(a, c) The period was not computed."
    """
    panels = list(zip(ascii_lowercase, sentences, strict=False))
    merged = []
    for sentence in dict.fromkeys(sentence for _, own in panels for sentence in own):
        letters = [letter for letter, own in panels if sentence in own]
        merged.append(
            sentence if len(letters) == len(panels) else f"({', '.join(letters)}) {sentence}"
        )
    return merged
