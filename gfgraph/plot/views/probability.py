"""The probability view: P(T ≤ t), where T is the time to agreement under random switching."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from gfgraph.analysis.markov_orbits import RandomTime, random_time
from gfgraph.core.states import State
from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.frame import DoesNotFit, LegendKey
from gfgraph.plot.scene.shapes import Marker, PlotArea, Scene, Stroke, Style, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject
from gfgraph.plot.views.candidate import Candidate
from gfgraph.plot.views.time_axis import agreement_words
from gfgraph.present.markov import fraction_text

_CURVE = Style(palette.SYNC, 0.9, role="line")
_DOT = Style(fill=palette.SYNC, role="mark")
_MEAN = Style(palette.INK, 0.6, dashes=(2.6, 1.5), role="mean")
_TICKS = {0: "0", 0.25: "0.25", 0.5: "0.5", 0.75: "0.75", 1: "1"}


def candidates(subject: Subject) -> Iterator[Candidate]:
    """Yield the one way to draw P(T ≤ t), where T is the time to lasting agreement.

    Without a given initial state it takes the one with the longest mean time, or if that is unknown
    the one of `subject.orbit`. Raises `DoesNotFit` unless the system switches at random and has a
    synchronization set, or if the distribution was not computed.
    """
    if not (subject.model.is_random and subject.has_sync_set):
        raise DoesNotFit("the time to agreement is random only with agents and `probabilities`")
    worst = subject.analysis.worst_start if subject.start is None else None
    start, request = worst or subject.orbit.at(0), subject.request
    time = random_time(subject.model, start, request.steps, request.budget)
    if time.probabilities is None:
        raise DoesNotFit(f"P(T ≤ t) was not computed ({time.not_computed['time_distribution']})")
    reason = "the worst start" if worst else subject.orbit.start_reason
    summary = f"the probability of agreement by each time; x(0) is {reason}"
    yield Candidate(summary, partial(_draw, subject, start, time))


def _draw(subject: Subject, start: State, time: RandomTime, page: Page) -> Scene:
    """Return the step curve of P(T ≤ t) from this start, with its title, legend and mean of T.

    T is the time to lasting agreement, and `time` must hold its `probabilities`. The mean is a
    vertical line. One that is infinite, unknown or past the last time gets a sentence instead.
    """
    chances, mean, scene = time.probabilities or (), time.expected, Scene()
    equation = subject.start_equation(start)
    fits = width_of(equation, page.text) < page.width
    frame = subject.frame("time to agreement", equation if fits else "")
    frame.hints.append(f"From time *T* on, {agreement_words(subject)[1]} whatever modes follow.")
    if time.first_mode is not None:
        frame.caveats.append(f"Mode {time.first_mode + 1} acts first.")
    if mean is None:
        outcome = "was not computed" if "expected_time" in time.not_computed else "is infinite"
        frame.caveats.append(f"The mean of *T* {outcome}.")
    elif mean >= len(chances):
        frame.caveats.append(f"The mean of *T* is {fraction_text(mean)}.")
    else:
        sample = Stroke((-9 + 0j, 9 + 0j), _MEAN)
        frame.keys.append(LegendKey((sample,), f"mean: E[*T*] = {fraction_text(mean)}"))
    width = page.width - width_of("0.25", page.small) - page.symbol - 16
    height = max(50, frame.inside(page).height - 28) if page.fixed_height else min(150, width / 2)
    step, rise = width / (len(chances) + 0.5), height - 8
    origin = complex(step / 2, height - 5)
    scene.plot_areas.append(PlotArea(0, complex(width, height), origin, complex(step, -rise)))
    for chance, text in _TICKS.items():
        at = (origin.imag - chance * rise) * 1j
        scene.add(Stroke((at, at + width), palette.GUIDE))
        axes.tick_left(scene, text, at, page.small)
    at = complex(scene.box.left - 8, height / 2)
    scene.add(label("P(*T* ≤ *t*)", at, page.symbol, turned=True, about=axes.Y_LABEL))
    scene.add(Stroke((0j, height * 1j, complex(width, height)), palette.AXIS))
    times = axes.horizontal_ticks(0, len(chances) - 1, step, page.small)
    times = [t for t in times if (t + 0.5) * step + width_of(str(t), page.small) / 2 < width + 2]
    axes.ticks_below(scene, times, lambda t: (t + 0.5) * step, height, page.small)
    scene.add(label("time *t*", complex(width / 2, height + 17), page.text, about=axes.X_LABEL))
    if frame.keys and mean is not None:
        x = origin.real + float(mean) * step
        scene.add(Stroke((complex(x), complex(x, height)), _MEAN))
    points = [origin + complex(t * step, -float(p) * rise) for t, p in enumerate(chances)]
    treads = [end for point in points for end in (point, point + step)]
    scene.add(Stroke(tuple(treads), _CURVE))
    scene.add(*(Marker("disc", at, 3 + 3j, _DOT) for at in points if step > 4))
    return frame.around(scene, page)
