"""The strip above every page: what the plan is worth, and what the last change did to it."""

from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy

from hinterland.planners.scores import LEFT_TO_GAIN, LeftToGain, Score, change_words, figure_words, headline_words
from hinterland.tables.report import Figure, Style
from hinterland_desktop import formats, widgets
from hinterland_desktop.planners.screen import KeyFigure, Screen
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_PLACES = 8


class KeyFigures(QFrame):
    def __init__(self, session: Session, screen: Screen) -> None:
        super().__init__()
        self.setObjectName("figures")
        self._session = session
        self._screen = screen
        self._before = Assessment()
        self.figures: list[KeyFigure] = []
        self._tiles = [(widgets.label(tone="muted"), widgets.label(bold=True, scale=1.3)) for _ in range(_PLACES)]
        self.change = widgets.elided_label(bold=True)
        self.notice = widgets.elided_label("warning")
        strip = widgets.row()
        strip.setContentsMargins(10, 4, 10, 4)
        strip.setSpacing(20)
        for parts in self._tiles:
            tile = widgets.column(*parts)
            strip.addLayout(tile)
            tile.setSpacing(0)
        notes = widgets.column(self.change, self.notice)
        strip.addLayout(notes, 1)
        notes.setSpacing(0)
        self.setLayout(strip)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        session.assessor.changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        assessment = self._session.shown_assessment
        self.setVisible(assessment.result is not None)
        if assessment.result is None:
            return
        self.figures = figures_of(self._session, self._screen, assessment)
        for index, (name, value) in enumerate(self._tiles):
            name.setVisible(index < len(self.figures))
            value.setVisible(index < len(self.figures))
            if index < len(self.figures):
                figure = self.figures[index]
                name.setText(figure.label)
                _say(value, figure.value, figure.tone, figure.tip)
        _say(self.change, *self._effect(assessment))
        if assessment.is_outdated:
            outdated = "The input has changed since this plan was made."
            _say(self.notice, outdated, "warning", f"{outdated} Press Solve again to bring it up to date.")
        else:
            _say(self.notice, assessment.result.details.get("note", ""), "muted")
        self._before = assessment

    def _effect(self, now: Assessment) -> tuple[str, str]:
        before = self._before
        if not (before.result and now.result and before.stored and now.stored) or before.stored.id != now.stored.id:
            return "", ""
        planner = self._session.document.planner
        was, has_become = Score.of(before.result), Score.of(now.result)
        broken = len(now.violations) - len(before.violations)
        text = f"Last change: {change_words(planner.headline(was), planner.headline(has_become), formats.shown)}"
        if broken:
            text += f", {formats.counted(abs(broken), 'rule')} {'broken' if broken > 0 else 'mended'}"
        if broken > 0:
            return text, "error"
        gain = planner.lead(has_become.objective, was.objective)
        if abs(gain) <= planner.precision:
            return text, "muted"
        return text, "good" if gain > 0 else "warning"


def figures_of(session: Session, screen: Screen, assessment: Assessment) -> list[KeyFigure]:
    """The planner's headline, what is left to gain or else the broken rules, and the screen's own figures."""
    assert assessment.result is not None
    planner = session.document.planner
    score = Score.of(assessment.result)
    terms = [f"{figure.label}: {figure_words(figure, formats.shown)}" for figure in planner.breakdown(score)]
    figures = [_leading(figure, terms if figure.strong else []) for figure in planner.headline(score)]
    if score.breaks_rules:
        broken = formats.number(len(assessment.violations))
        figures.append(KeyFigure("Broken rules", broken, "error", "See the list of problems."))
    elif (left := planner.left_to_gain(score)).is_known or score.sought_bound:
        figures.append(_room(left, screen.bound_note))
    return [*figures, *screen.key_figures(assessment)]


def _leading(figure: Figure, terms: list[str]) -> KeyFigure:
    in_full = figure_words(figure, formats.shown)
    short = formats.money(figure.value) if figure.style is Style.MONEY and isinstance(figure.value, float) else in_full
    return KeyFigure(figure.label, short, tip="\n".join([f"{in_full} {figure.note}".strip(), *terms]))


def _room(left: LeftToGain, bound_note: str) -> KeyFigure:
    lines = [f"{left.note[:1].upper()}{left.note[1:]}."]
    if left.bound:
        lines += [f"{headline_words([left.bound], formats.shown)}. {bound_note}".strip()]
    return KeyFigure(LEFT_TO_GAIN, left.words(formats.shown), tip="\n".join(lines))


def _say(label: QLabel, text: str, tone: str, tip: str = "") -> None:
    label.setText(text)
    label.setToolTip(formats.tooltip(tip or text))
    widgets.set_tone(label, tone)
