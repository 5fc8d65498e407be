"""The strip above every page: what the plan is worth, and what the last change did to it."""

from PySide6.QtWidgets import QFrame, QLabel, QSizePolicy

from hinterland.planners.result import term_label
from hinterland_desktop import formats, widgets
from hinterland_desktop.planners.screen import KeyFigure, Screen
from hinterland_desktop.session.assessment import Assessment
from hinterland_desktop.session.session import Session

_PLACES = 7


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
        assessment = self._session.assessment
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
        gain = (now.result.objective or 0) - (before.result.objective or 0)
        broken = len(now.violations) - len(before.violations)
        text = f"Last change: {formats.number(gain, signed=True)}"
        if broken:
            text += f", {formats.counted(abs(broken), 'rule')} {'broken' if broken > 0 else 'mended'}"
        is_better = (gain > 0) == self._session.document.planner.maximises
        if broken > 0:
            return text, "error"
        if not round(gain):
            return text, "muted"
        return text, "good" if is_better else "warning"


def figures_of(session: Session, screen: Screen, assessment: Assessment) -> list[KeyFigure]:
    result = assessment.result
    assert result is not None and result.objective is not None
    terms = "\n".join(f"{term_label(name)}: {formats.number(amount)}" for name, amount in result.terms.items())
    figures = [
        KeyFigure(
            session.document.planner.objective_label,
            formats.money(result.objective),
            tip=f"{formats.number(result.objective)}\n\n{terms}",
        )
    ]
    if result.violations:
        figures.append(
            KeyFigure("Broken rules", formats.number(len(result.violations)), "error", "See the list of problems.")
        )
    elif result.gap is not None and result.bound is not None:
        proof = f"Proven: no plan with the same locks is better than {formats.number(result.bound)}."
        figures.append(
            KeyFigure(
                "Left to gain",
                f"≤ {formats.gap(result.gap)}" if result.gap else "nothing",
                tip=f"{proof} {screen.bound_note}".strip(),
            )
        )
    return [*figures, *screen.key_figures(assessment)]


def _say(label: QLabel, text: str, tone: str, tip: str = "") -> None:
    label.setText(text)
    label.setToolTip(formats.tooltip(tip or text))
    widgets.set_tone(label, tone)
