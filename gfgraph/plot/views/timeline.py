"""The time axis of a response, with the marks for agreement, period and modes."""

from __future__ import annotations

from dataclasses import dataclass

from gfgraph.analysis import Orbit, orbit
from gfgraph.core.numbers.integers import readable
from gfgraph.core.states import State
from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.frame import Frame, NoRoom
from gfgraph.plot.scene.shapes import Ink, Scene, Stroke, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject

_RULE = Ink(palette.INK, 0.6, dashes=(2.6, 1.5), role="agreement")
_STEPS_AT_REST = 4
_FEWEST_STEPS = 8
_STEPS_OF_A_LONG_CYCLE = 20
_LONGEST_SHOWN_TWICE = 16


@dataclass(frozen=True)
class Timeline:
    subject: Subject
    page: Page
    states: tuple[State, ...]
    left: float
    """The room before the plot, whose own left edge is at x = 0."""

    @property
    def width(self) -> float:
        return self.page.width - self.left - 2

    @property
    def times(self) -> range:
        return range(len(self.states))

    @property
    def step(self) -> float:
        return self.width / len(self.states)

    @property
    def agreed(self) -> int | None:
        """When agreement becomes permanent, if that is in view."""
        time = self.subject.orbit.synchronized_from
        return time if time in self.times and is_told(self.subject, self.subject.orbit) else None

    def x(self, time: float) -> float:
        return (time + 0.5) * self.step

    def value(self, time: int, agent: int, component: int) -> int:
        vector = self.subject.space.split(self.states[time])[1]
        return vector[agent * self.subject.components + component]

    def ticks(self) -> list[int]:
        ticks = axes.spaced_across(0, self.times[-1], self.step, self.page.small)
        return [
            t for t in ticks if self.x(t) + width_of(str(t), self.page.small) / 2 < self.width + 2
        ]

    def frame(self) -> Frame:
        subject = self.subject
        start = subject.start_equation(self.states[0])
        fits = width_of(start, self.page.text) < self.page.width
        frame = subject.frame("time response", start if fits else "")
        own = subject.orbit.synchronized_from
        worst = None if own is None else subject.analysis.synchronization_time
        if worst is not None and worst != own:
            # A start at another phase may take longer.
            phase = " at phase 0" if subject.space.phased else ""
            who = agreement_words(subject)[1]
            frame.hints.append(f"From any start{phase}, {who} by *t* = {worst}.")
        if subject.orbit.depth is None:
            frame.caveats.append("The cycle was not reached.")
        if self._modes() and not self._modes_fit():
            frame.hints.append(modes_in_words(self._modes()))
        return frame

    def margins(self) -> float:
        """The height that `add_surroundings` takes."""
        scene = Scene()
        self.add_surroundings(scene, 0)
        return scene.box.height

    def add_rule(self, scene: Scene, top: float, bottom: float, shift: float = 0) -> None:
        if self.agreed is not None:
            x = self.x(self.agreed + shift)
            scene.add(Stroke((complex(x, top), complex(x, bottom)), _RULE))

    def add_surroundings(self, scene: Scene, height: float, shift: float = 0) -> None:
        """Everything over and under a plot of this height. `shift` moves marks to cells' edges."""
        page = self.page
        self._add_period(scene, shift)
        self._add_agreement(scene, shift)
        axes.ticks_below(scene, self.ticks(), self.x, height, page.small)
        y = height + 17
        scene.add(label("time *t*", complex(self.width / 2, y), page.text))
        if self._modes() and self._modes_fit():
            scene.add(label("mode", complex(-2, y + 10.5), page.small, "right"))
            for time, mode in enumerate(self._modes()):
                at = complex(self.x(time), y + 10.5)
                scene.add(label(str(mode + 1), at, page.small, about=("mode", time)))

    def _add_period(self, scene: Scene, shift: float) -> None:
        depth, period = self.subject.orbit.depth, self.subject.orbit.period
        if depth is None or depth not in self.times:
            return
        start = self.x(depth + shift)
        closed = period is not None and depth + period <= self.times[-1] - 2 * shift
        end = self.x(depth + (period or 0) + shift) if closed and period != 1 else self.width
        corners = (start - 1.5j, start - 4j, end - 4j, end - 1.5j)
        scene.add(Stroke(corners if closed and period != 1 else corners[:3], palette.AXIS))
        text = "period not computed" if period is None else f"period {self.subject.numeral(period)}"
        text = "fixed point" if period == 1 else text
        half = width_of(text, self.page.small) / 2
        x = min(max((start + end) / 2, start + half + 2), self.width - half)
        scene.add(label(text, complex(x, -9.5), self.page.small, about="period"))

    def _add_agreement(self, scene: Scene, shift: float) -> None:
        """Left of the rule if there is room, else on a line of its own."""
        time, size = self.subject.orbit.synchronized_from, self.page.small
        if not is_told(self.subject, self.subject.orbit):
            return
        agree, _, never = agreement_words(self.subject)
        text = never if time is None else f"{agree} from *t* = {time}"
        width = width_of(text, size)
        x = self.width if self.agreed is None else self.x(self.agreed + shift) - 2.5
        words = label(text, complex(x, -9.5), size, "right", about="agreement")
        taken = [item.box for item in scene.items() if item.box.top < -3]
        top = -12.5
        if x - width < -self.left or any(words.box.meets(box, 1.5) for box in taken):
            x = 0 if self.agreed is None else min(x + 5, self.width - width)
            words, top = label(text, complex(x, -19), size, "left", about="agreement"), -22
        scene.add(words)
        if self.agreed is not None:
            rule = self.x(self.agreed + shift)
            clear = not any(
                t.box.left - 1 < rule < t.box.right + 1 for t in scene.labels if t.box.top < -3
            )
            self.add_rule(scene, top if clear else -4, 0, shift)

    def _modes(self) -> list[int]:
        """The mode that acts at each time."""
        return modes_along(self.subject, self.subject.orbit, self.states)

    def _modes_fit(self) -> bool:
        return width_of(str(max(self._modes()) + 1), self.page.small) + 2 <= self.step


def timeline(
    subject: Subject, page: Page, left: float, least_step: float, ample_step: float
) -> Timeline:
    """The way to the cycle and two periods, or as much as fits."""
    request, depth, period = subject.request, subject.orbit.depth or 0, subject.orbit.period
    fitting = int((page.width - left - 2) / (least_step if page.last else ample_step)) - 1
    short = period is not None and period <= _LONGEST_SHOWN_TWICE
    wanted = depth + (max(2 * (period or 0), _STEPS_AT_REST) if short else _STEPS_OF_A_LONG_CYCLE)
    steps = request.steps or max(wanted, _FEWEST_STEPS)
    if steps > fitting and (request.steps or not page.last):
        raise NoRoom(f"{readable(steps)} steps do not fit, but {fitting} would")
    return Timeline(subject, page, states_of(subject.orbit, min(steps, fitting)), left)


def states_of(path: Orbit, steps: int) -> tuple[State, ...]:
    return orbit(path.model, path.at(0), steps=steps, modes=path.modes).states


def modes_along(subject: Subject, path: Orbit, states: tuple[State, ...]) -> list[int]:
    """The mode that acts on each state; none if there are no modes."""
    if path.modes:
        return [path.modes[time % len(path.modes)] for time in range(len(states))]
    modes = (subject.model.mode_at(subject.space.split(state)[0]) for state in states)
    return [mode for mode in modes if mode is not None]


def modes_in_words(modes: list[int]) -> str:
    return f"The modes are {', '.join(str(mode + 1) for mode in modes[:12])}, …"


def is_told(subject: Subject, path: Orbit) -> bool:
    """Whether to speak of agreement: there is an S, and the orbit's end is known."""
    return path.depth is not None and subject.has_sync_set and subject.model.agents != 1


def agreement_words(subject: Subject) -> tuple[str, str, str]:
    """For lying in S: a phrase, a clause, and a phrase for never staying there."""
    agreement, never = subject.space.agreement, "no lasting agreement"
    if agreement is None:
        return "in *S*", "the state stays in *S*", "does not stay in *S*"
    if agreement.formation:
        return "in formation", "the formation holds", "no lasting formation"
    if subject.model.clusters:
        return "each cluster agrees", "each cluster agrees", never
    return "agree", "the agents agree", never
