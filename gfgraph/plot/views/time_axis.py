"""The time axis of a response, with the marks for agreement, period and modes."""

from __future__ import annotations

from dataclasses import dataclass

from gfgraph.analysis import Orbit, orbit
from gfgraph.core.numbers.integers import format_integer
from gfgraph.core.numbers.scalars import plus
from gfgraph.core.states import State
from gfgraph.core.values.numbering import join_limited
from gfgraph.plot.options import Page
from gfgraph.plot.scene import axes, palette
from gfgraph.plot.scene.frame import DoesNotFit, Frame
from gfgraph.plot.scene.shapes import Scene, Stroke, Style, label
from gfgraph.plot.scene.text import width_of
from gfgraph.plot.subject import Subject

NUMBERED_STATES = "The states are numbered from 0, in the order of the table."
_RULE = Style(palette.INK, 0.6, dashes=(2.6, 1.5), role="agreement")
_STEPS_AT_REST = 4
_FEWEST_STEPS = 8
_STEPS_OF_A_LONG_CYCLE = 20
_LONGEST_SHOWN_TWICE = 16


@dataclass(frozen=True)
class TimeAxis:
    """The horizontal axis of a response, which shows `states` at the times 0, 1, 2 and so on."""

    subject: Subject
    page: Page
    states: tuple[State, ...]
    left: float
    """The margin in points before the plot, whose own left edge is at x = 0."""
    leaders: tuple[int, ...] = ()
    """For a chart of errors, the agent that each agent is compared with, from 0; else empty."""

    @property
    def width(self) -> float:
        """The width of the plot in points."""
        return self.page.width - self.left - 2

    @property
    def times(self) -> range:
        """The times shown, from 0."""
        return range(len(self.states))

    @property
    def step(self) -> float:
        """The distance in points from one time to the next."""
        return self.width / len(self.states)

    @property
    def agreement_time(self) -> int | None:
        """The time from which the agents agree for good, or None unless it is shown."""
        time = self.subject.orbit.synchronized_from
        is_shown = time in self.times and shows_agreement(self.subject, self.subject.orbit)
        return time if is_shown else None

    def x(self, time: float) -> float:
        """Return the x of the middle of a time step's column, in points from the plot's left edge.

        `time` counts from 0 and may be a fraction: t − 0.5 gives the left edge of column t.
        """
        return (time + 0.5) * self.step

    def value(self, time: int, agent: int, component: int) -> int:
        """Return one component of one agent's state at this time, all three counted from 0.

        The result is a field element, as its integer. If the axis has `leaders`, it is the error
        x_i − x_j instead, where j = `leaders[i]`, less θ_i − θ_j if there is a formation θ.
        """
        space, field, m = self.subject.space, self.subject.scalars, self.subject.components
        x, own = space.split(self.states[time])[1], agent * m + component
        if not self.leaders:
            return x[own]
        other = self.leaders[agent] * m + component
        error = plus(field, x[own], x[other], -1)
        if space.agreement and (theta := space.agreement.formation):
            error = plus(field, error, plus(field, theta[own], theta[other], -1), -1)
        return error

    def ticks(self) -> list[int]:
        """Return the round times whose numbers fit side by side under the plot."""
        ticks = axes.horizontal_ticks(0, self.times[-1], self.step, self.page.small)
        size = self.page.small
        return [t for t in ticks if self.x(t) + width_of(str(t), size) / 2 < self.width + 2]

    def frame(self) -> Frame:
        """Return the chart's title and legend, with the start x(0) beside the title if it fits.

        The legend has no keys yet. Its sentences define any errors that are shown, give the time by
        which every start agrees if it differs from this orbit's, say if the cycle was not reached,
        and list the modes if they do not fit under the axis.
        """
        subject = self.subject
        start = subject.start_equation(self.states[0])
        fits = width_of(start, self.page.text) < self.page.width
        frame = subject.frame("errors" if self.leaders else "time response", start if fits else "")
        if subject.space.labels:
            frame.caveats.append(NUMBERED_STATES)
        if self.leaders:
            frame.caveats.append(_error_definition(subject, self.leaders))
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
        """Return the height in points that `add_annotations` takes above and below the plot."""
        scene = Scene()
        self.add_annotations(scene, 0)
        return scene.box.height

    def add_agreement_line(self, scene: Scene, top: float, bottom: float, shift: float = 0) -> None:
        """Add to `scene` a dashed vertical line at the time from which the agents agree for good.

        It runs from y = `top` to `bottom`, in points with y downward, and is moved right by `shift`
        time steps. Nothing is added if there is no such time on the axis.
        """
        if self.agreement_time is not None:
            x = self.x(self.agreement_time + shift)
            scene.add(Stroke((complex(x, top), complex(x, bottom)), _RULE))

    def add_annotations(self, scene: Scene, height: float, shift: float = 0) -> None:
        """Add to `scene` the marks around a plot that runs from y = 0 down to `height`, in points.

        Above it go a bracket over one period, except in a chart of errors, and the time from which
        the agents agree. `shift` moves these by so many time steps: -0.5 from a column's middle to
        its left edge. Below it go the times, and the modes of a switching system if they fit.
        """
        page = self.page
        if not self.leaders:  # the errors may repeat sooner than the states
            self._add_period(scene, shift)
        self._add_agreement(scene, shift)
        axes.ticks_below(scene, self.ticks(), self.x, height, page.small)
        y = height + 17
        scene.add(label("time *t*", complex(self.width / 2, y), page.text, about=axes.X_LABEL))
        if self._modes() and self._modes_fit():
            scene.add(label("mode", complex(-2, y + 10.5), page.small, "right"))
            for time, mode in enumerate(self._modes()):
                at = complex(self.x(time), y + 10.5)
                scene.add(label(str(mode + 1), at, page.small, about=("mode", time)))

    def _add_period(self, scene: Scene, shift: float) -> None:
        """Add to `scene` a bracket over the orbit's first period, labelled with its length.

        It goes just above y = 0, the plot's top, and is moved right by `shift` time steps. Nothing
        is added unless the cycle starts at a time shown. The bracket stays open at the right for a
        fixed point, and for a period that is unknown or ends later.
        """
        depth, period = shown_depth(self.subject.orbit), self.subject.orbit.period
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
        """Add to `scene` words such as "agree from t = 3" or "no lasting agreement", above y = 0.

        If that time is on the axis, a dashed line leads down to the plot's top there, moved right
        by `shift` time steps. The words move up a line if they would meet what the scene already
        holds. Nothing is added without agents to agree, or if the orbit's cycle was not reached.
        """
        time, size = self.subject.orbit.synchronized_from, self.page.small
        if not shows_agreement(self.subject, self.subject.orbit):
            return
        agree, _, never = agreement_words(self.subject)
        text = never if time is None else f"{agree} from *t* = {time}"
        width = width_of(text, size)
        x = self.width if self.agreement_time is None else self.x(self.agreement_time + shift) - 2.5
        words = label(text, complex(x, -9.5), size, "right", about="agreement")
        taken = [item.box for item in scene.items() if item.box.top < -3]
        top = -12.5
        if x - width < -self.left or any(words.box.meets(box, 1.5) for box in taken):
            x = 0 if self.agreement_time is None else min(x + 5, self.width - width)
            words, top = label(text, complex(x, -19), size, "left", about="agreement"), -22
        scene.add(words)
        if self.agreement_time is not None:
            rule = self.x(self.agreement_time + shift)
            above = (text.box for text in scene.labels if text.box.top < -3)
            clear = not any(box.left - 1 < rule < box.right + 1 for box in above)
            self.add_agreement_line(scene, top if clear else -4, 0, shift)

    def _modes(self) -> list[int]:
        """Return the mode, from 0, that acts at each time; [] if the system has no modes."""
        return modes_along(self.subject, self.subject.orbit, self.states)

    def _modes_fit(self) -> bool:
        return width_of(str(max(self._modes()) + 1), self.page.small) + 2 <= self.step


def fit_time_axis(
    subject: Subject,
    page: Page,
    left: float,
    least_step: float,
    ample_step: float,
    leaders: tuple[int, ...],
) -> TimeAxis:
    """Return the time axis of `subject.orbit`, for the number of steps that the user asked for.

    By default it shows the transient and two periods, but at least 4 steps past the transient and 8
    in all; a period that is unknown or over 16 gets 20 steps. `leaders`, if not empty, holds for
    each agent the agent that it is compared with, from 0. The axis then gives the differences from
    those, and by default ends soon after they have vanished.

    `left` is the margin before the plot, in points. Times are at least `ample_step` points apart,
    or `least_step` if `page.is_widest`. Too many steps raise `DoesNotFit`, except that if
    `page.is_widest` the default is cut to what fits.
    """
    request, depth, period = subject.request, shown_depth(subject.orbit) or 0, subject.orbit.period
    fitting = int((page.width - left - 2) / (least_step if page.is_widest else ample_step)) - 1
    short = period is not None and period <= _LONGEST_SHOWN_TWICE
    wanted = depth + (max(2 * (period or 0), _STEPS_AT_REST) if short else _STEPS_OF_A_LONG_CYCLE)
    if leaders and subject.orbit.synchronized_from is not None:
        wanted = subject.orbit.synchronized_from + _STEPS_AT_REST
    steps = request.steps or max(wanted, _FEWEST_STEPS)
    if steps > fitting and (request.steps or not page.is_widest):
        raise DoesNotFit(f"{format_integer(steps)} steps do not fit, but {fitting} would")
    return TimeAxis(subject, page, orbit_states(subject.orbit, min(steps, fitting)), left, leaders)


def shown_depth(orbit_shown: Orbit) -> int | None:
    """Return the time from which x(t) is periodic, or None if the orbit's cycle was not reached.

    This is `orbit_shown.depth`, less the longest delay and at least 0: a state with delays includes
    earlier values of x, which become periodic later.
    """
    depth = orbit_shown.depth
    return None if depth is None else max(0, depth - orbit_shown.model.space.history + 1)


def _error_definition(subject: Subject, leaders: tuple[int, ...]) -> str:
    """Return the legend's sentence, as markup, that defines the error: e_i = x_i − x_1, say.

    `leaders` holds for each agent the agent that it is compared with, from 0; the text counts from
    1. It subtracts a formation's offsets, and names the leaders if there are several or they have
    names.
    """
    numbers = sorted({leader + 1 for leader in leaders})
    index = numbers[0] if len(numbers) == 1 else "*j*"
    formula = f"*e*_{{*i*}} = *x*_{{*i*}} − *x*_{{{index}}}"
    if subject.model.has_formation:
        formula += f" − (*θ*_{{*i*}} − *θ*_{{{index}}})"
    if len(numbers) > 1:
        listed = join_limited([subject.agent_name(k - 1) for k in numbers], len(numbers), 8)
        return f"{formula}, where *j* leads the cluster of *i*. The leaders are {listed}."
    if subject.agent_names:
        return f"{formula}, where agent {index} is {subject.agent_name(leaders[0])}."
    return f"{formula}."


def orbit_states(orbit_shown: Orbit, steps: int) -> tuple[State, ...]:
    """Return the orbit's states at the times 0 to `steps`."""
    return orbit(orbit_shown.model, orbit_shown.at(0), steps=steps, modes=orbit_shown.modes).states


def modes_along(subject: Subject, orbit_shown: Orbit, states: tuple[State, ...]) -> list[int]:
    """Return the mode, from 0, that a switching system applies to each of `states`.

    `states` are those of `orbit_shown` at the times 0, 1, 2 and so on. The modes are the orbit's
    own sequence, repeated, or else those of periodic switching. Any other system gives [].
    """
    if orbit_shown.modes:
        return [orbit_shown.modes[time % len(orbit_shown.modes)] for time in range(len(states))]
    modes = (subject.model.mode_at(subject.space.split(state)[0]) for state in states)
    return [mode for mode in modes if mode is not None]


def modes_in_words(modes: list[int]) -> str:
    """Return a sentence that lists the first twelve modes, given from 0 and written from 1."""
    return f"The modes are {', '.join(str(mode + 1) for mode in modes[:12])}, …"


def shows_agreement(subject: Subject, orbit_shown: Orbit) -> bool:
    """Return whether to mark agreement: there are agents to agree, and the cycle was reached."""
    return orbit_shown.depth is not None and subject.has_sync_set and subject.model.agents != 1


def agreement_words(subject: Subject) -> tuple[str, str, str]:
    """Return three phrases, as markup, on lasting synchronization, worded to suit the system.

    They are a short label to go before "from t = 3", a whole clause, and a label for when it never
    happens. For ordinary agents these are "agree", "the agents agree" and "no lasting agreement".
    """
    agreement, never = subject.space.agreement, "no lasting agreement"
    if agreement is None:
        return "in *S*", "the state stays in *S*", "does not stay in *S*"
    if agreement.formation:
        return "in formation", "the formation holds", "no lasting formation"
    if subject.model.clusters:
        return "each cluster agrees", "each cluster agrees", never
    return "agree", "the agents agree", never
