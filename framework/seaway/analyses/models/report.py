"""Fitted joint models as tables and diagnostic figures."""

import contextlib
from collections.abc import Iterator
from functools import partial

import numpy as np

from seaway.analyses.models.densities import density_figure
from seaway.inference.entrance import blaming
from seaway.inference.namespace import NUMPY
from seaway.inference.parametric import Parametric
from seaway.inference.result import Inference
from seaway.inference.sample import Sample
from seaway.interfaces.joint import ROSENBLATT, SAMPLING, Curve, JointModel
from seaway.report.blocks import Block, Figure, Table, labelled, readable
from seaway.report.drawing import COLOURS, DATA_COLOUR, Canvas, panels, panels_size, tail_rows
from seaway.values.arrays import Floats
from seaway.values.errors import SeawayError, quietly
from seaway.values.record import Record


def parameter_table(model: Parametric) -> Table:
    """Every parameter with its unit, and its standard error where it has one."""
    units = model.parameter_units() if isinstance(model, JointModel) else {}
    errors = model.inference.standard_errors if model.inference else {}
    resting = model.inference.at_bound if model.inference else ()
    rows = [
        [
            name,
            item.value,
            units.get(name, ""),
            errors.get(name),
            "at its bound" if name in resting else "" if item.free else "given",
        ]
        for name, item in model.parameters().items()
    ]
    return Table(
        "Parameters",
        ["parameter", "value", "unit", "standard error", "remark"],
        rows,
        note="Standard errors take sea states as independent. Successive ones are not, "
        "so the true errors are larger.",
        digits=5,
    )


def fit_line(account: Inference) -> str:
    """The account of a fit in a sentence or two."""
    text = f"It was fitted to {readable(account.observations)} observations ({account.estimator}). "
    text += "The fit converged." if account.converged else "The fit has NOT converged."
    if np.isfinite(account.log_likelihood):
        text += (
            f" Its log-likelihood is {account.log_likelihood:,.1f}, its AIC {account.aic:,.1f} and its BIC "
            f"{account.bic:,.1f}."
        )
    return text


def model_blocks(model: JointModel, *, figures: bool = True) -> Iterator[Block]:
    """The account of a fit, its parameters, and the figures that show how well it follows its record."""
    record, account = model.record, model.inference
    assert record is not None and account is not None
    yield fit_line(account)
    if model.parameters():
        yield _for_reading(parameter_table(model))
    for figure in (density_figure, _exceedance_figure, _normal_figure, _curves_figure) if figures else ():
        try:
            with quietly():
                yield from figure(model, record)
        except SeawayError as error:
            yield f"A diagnostic figure is left out: {error}"


def _for_reading(table: Table) -> Table:
    """The parameters without empty columns, and with two digits of each error."""
    columns = {
        name: [row[i] if readable(row[i]) else None for row in table.rows]
        for i, name in enumerate(table.headings)
    }
    columns["standard error"] = [error and float(f"{error:.2g}") for error in columns["standard error"]]
    note = table.note if any(error is not None for error in columns["standard error"]) else ""
    return Table.of_columns(table.title, columns, note=note, digits=6)


def _tails(values: Floats, weights: Floats | None) -> tuple[Floats, Floats]:
    """Values and their exceedance probabilities: all in the tails, and enough of the body for a line."""
    finite = np.isfinite(values)
    sample = Sample.of({"values": values[finite]}, None if weights is None else weights[finite])
    rows = tail_rows(len(sample.x))
    return sample.x[rows], 1 - sample.positions()[rows]


def _exceedance_figure(model: JointModel, record: Record) -> Iterator[Figure]:
    if SAMPLING not in model.capabilities:
        return
    p = np.geomspace(0.999, 0.2 / max(record.states, len(record)), 100)
    levels = {name: model.marginal_isf(name, p) for name in model.names}

    def draw(canvas: Canvas) -> None:
        for axes, name in zip(panels(canvas, len(levels)), levels, strict=True):
            axes.plot(*_tails(record[name], record.weights), ".", color=DATA_COLOUR, label="observed")
            axes.plot(levels[name], p, label="model")
            axes.set(
                xlabel=labelled(name, record.unit(name)), ylabel="probability of exceedance", yscale="log"
            )
            axes.legend()

    caption = "The upper tail of each variable. Where the line lies left of the points, the model is too low."
    yield Figure(caption, draw, size=panels_size(len(levels), height=3.0))


def _normal_figure(model: JointModel, record: Record) -> Iterator[Figure]:
    if ROSENBLATT not in model.capabilities:
        return
    scores = model.to_normal(record)

    def draw(canvas: Canvas) -> None:
        for axes, name, column in zip(panels(canvas, len(model.names)), model.names, scores.T, strict=True):
            observed, p = _tails(column, record.weights)
            axes.plot(-NUMPY.special.ndtri(p), observed, ".", color=DATA_COLOUR)
            axes.axline((0, 0), slope=1, color=COLOURS[0])
            axes.set(xlabel="standard normal quantile", ylabel=f"normal score of {name}")

    caption = "QQ plots of the data in the model's normal space. If the model is true, they follow the line."
    yield Figure(caption, draw, size=panels_size(len(model.names), height=3.0))


def _curves_figure(model: JointModel, record: Record) -> Iterator[Figure]:
    curves = blaming(model.curves)(record)
    if curves:
        caption = (
            "Dependence functions, with the estimates in bins. Beyond the last point they are extrapolated."
        )
        yield Figure(
            caption,
            partial(_draw_curves, curves=curves, record=record),
            size=panels_size(len(curves), height=3.0),
        )


def _draw_curves(canvas: Canvas, curves: list[Curve], record: Record) -> None:
    for axes, curve in zip(panels(canvas, len(curves)), curves, strict=True):
        values = record.columns.get(curve.x_name, curve.x)
        x = np.linspace(values.min(), values.max() + 0.3 * np.ptp(values), 200)
        axes.plot(curve.x, curve.y, "o", color=DATA_COLOUR, markersize=4)
        with contextlib.suppress(SeawayError):  # The function may leave its domain beyond the data.
            axes.plot(x, curve.function(x))
        axes.set(xlabel=labelled(curve.x_name, record.unit(curve.x_name)), ylabel=curve.y_name)
