"""A list of wagons as wagon types, each with the catalogue's loading scheme for its class."""

import re

import numpy as np

from hinterland.errors import quote
from hinterland.exchange.guessing import common_fields as common
from hinterland.exchange.guessing import shapes
from hinterland.exchange.guessing.common_fields import extra
from hinterland.exchange.guessing.draft import Assume, Draft, has, with_column
from hinterland.exchange.guessing.layout import Field, Layout, Sign
from hinterland.exchange.guessing.values import ValueMatch
from hinterland.exchange.guessing.vocabulary import bare, tokens
from hinterland.planners.compositions.catalogue import INDICATIVE, WagonClass, wagon_classes
from hinterland.planners.compositions.tables import LOADING_SCHEMES
from hinterland.tables.arrays import texts
from hinterland.tables.cells import Cells
from hinterland.tables.schema import Kind
from hinterland.tables.shared import WAGON_TYPES
from hinterland.tables.table import Table

_SUBJECT = "wagon_class"
_SAME_LENGTH_M = 1.0
_USUAL_FLEET = 20.0
_RENT = "rent cost price money before_tax"
_RENT_PERIODS = {"cost_per_week": 7, "cost_per_month": 30}
_WAGON_NUMBERS = Sign("wagon numbers", lambda text: re.fullmatch(r"[0-9]{12}", bare(text)))
_UIC_LETTERS = re.compile(r"[sl]d?gg?[j-s]*")


def catalogue_classes(name: str, length_m: float) -> list[WagonClass]:
    """Those that a wagon type so called could be: by its feet or model, or else by its UIC letters and its length."""
    words = tokens(name)
    letters = next((word for word in words if _UIC_LETTERS.fullmatch(word)), "")
    alike = [one for one in wagon_classes() if not letters or _is_pocket(one.letters) == _is_pocket(letters)]
    if by_model := [one for one in alike if one.model and _names_model(words, one.model)]:
        return by_model
    alike = [one for one in alike if letters and _build(one.letters) == _build(letters)]
    if np.isnan(length_m) or len(alike) < 2:
        return [one for one in alike if _essential(one.letters) == _essential(letters)] or alike
    not_longer = [one for one in alike if one.length_m < length_m + _SAME_LENGTH_M]
    return [min(not_longer or alike, key=lambda one: abs(one.length_m - length_m))]


def _names_model(words: list[str], model: str) -> bool:
    return model in words if model.isdecimal() else model in "".join(words)


def _is_pocket(letters: str) -> bool:
    return letters.lower().startswith("sd")


def _build(letters: str) -> str:
    """The letters up to the last g: bogies or two axles, a pocket or none, and one platform or two."""
    return letters.lower().rpartition("g")[0]


def _essential(letters: str) -> str:
    """Without the letters for speed and for stanchions, which do not change what a wagon takes."""
    return re.sub(r"[jk]|s+$", "", letters.lower())


def _class_of(name: str, length_m: float, rows: Table, draft: Draft) -> WagonClass | None:
    by_name = {one.name: one for one in wagon_classes()}
    settled = draft.values.settled(_SUBJECT, name)
    if settled:
        answer, reason = settled
        found = catalogue_classes(answer, np.nan)
    else:
        found = catalogue_classes(name, length_m)
        reason = "by its letters and length" if found else "not in the catalogue"
    if len(found) > 1:
        labels = {one.name: f"{one.name}: {one.about}" for one in found}
        draft.values.ask(rows.source, f"Which wagon is {quote(name)}?", _SUBJECT, name, labels)
    draft.values.record(
        ValueMatch(_SUBJECT, "Wagon class", name, found[0].name if found else "", reason, list(by_name))
    )
    return found[0] if found else None


def _reshape(rows: Table, draft: Draft) -> Table:
    if has(rows, "wagon_number"):
        rows = draft.values.names(rows, ["wagon_type"], WAGON_TYPES.name, set(draft.table(WAGON_TYPES)["wagon_type"]))
    rows = shapes.counted(rows, "available", "wagon_number", draft)
    for column, days in _RENT_PERIODS.items():
        if has(rows, column) and not has(rows, "cost_per_day"):
            rows = with_column(rows, "cost_per_day", Cells((rows[column] / days).round(2), rows.cells[column].unread))
    known = draft.table(WAGON_TYPES)
    has_scheme = set(known["wagon_type"][known["scheme"] != ""].tolist()) - {
        key for key, column in draft.assumed_cells(WAGON_TYPES) if column == "scheme"
    }
    schemes = set(draft.table(LOADING_SCHEMES)["scheme"].tolist())
    if has(rows, "scheme") and (rows["scheme"] != "").any():
        return rows
    classes = [
        None if not name or name in has_scheme or name in schemes else _class_of(name, length_m, rows, draft)
        for name, length_m in zip(rows["wagon_type"], rows["length_m"], strict=True)
    ]
    for built in {one.name: one for one in classes if one and one.scheme not in schemes}.values():
        positions = [
            {**row, "max_weight_kg": Assume(row["max_weight_kg"], INDICATIVE)}
            for row in built.scheme_rows(built.scheme)
        ]
        draft.imply(LOADING_SCHEMES, positions, "from the catalogue")
    own = texts(name if name in schemes else "" for name in rows["wagon_type"])
    rows = draft.fill(rows, "scheme", own, "the loading scheme of the same name")
    rows = draft.fill(rows, "scheme", texts(one.scheme if one else "" for one in classes), INDICATIVE)
    for column in ("length_m", "tare_kg", "cost_per_day"):
        figures = np.array([getattr(one, column) if one else np.nan for one in classes])
        rows = draft.fill(rows, column, figures, INDICATIVE)
    return draft.fill(rows, "available", _USUAL_FLEET, "the file does not say how many there are")


LAYOUT = Layout(
    WAGON_TYPES,
    called="wagon | fleet",
    about="wagon fleet",
    fields={
        "wagon_type": common.WAGON_TYPE,
        "length_m": common.WAGON_LENGTH,
        "tare_kg": common.WAGON_TARE,
        "available": common.WAGON_COUNT,
        "cost_per_day": Field("rent | cost | ~price | ~money", f"{_RENT} day", typical=(8, 150)),
        **extra(
            Field("rent week | cost week | money week", _RENT),
            "cost_per_week",
            "Cost per week",
            "Of one wagon.",
            Kind.NUMBER,
        ),
        **extra(
            Field("rent month | cost month | money month", _RENT),
            "cost_per_month",
            "Cost per month",
            "Of one wagon.",
            Kind.NUMBER,
        ),
        **extra(Field("wagon id", sign=_WAGON_NUMBERS), "wagon_number", "Wagon number", "If each row is one wagon."),
    },
    needs=("wagon_type",),
    reshape=_reshape,
)
