"""A Plotly figure → SVG, by Matplotlib, since Plotly's own export needs a browser.

This knows the kinds of trace that charts/ uses, and nothing of what they mean. It refuses a figure
with anything else in it, which the PDF would otherwise lack.
"""

import html
import io
import re
import warnings
from threading import Lock
from typing import Any

import matplotlib
import numpy as np
import plotly.graph_objects as go
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.colors import LinearSegmentedColormap, to_rgba
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter

from lexgp_core.base.arrays import Floats
from lexgp_core.base.text import amount
from lexgp_core.report.charts.style import Spec
from lexgp_core.report.export.properties import Properties

WIDTH, PIXELS_PER_INCH = 7.0, 140
FONTS = f"{matplotlib.get_data_path()}/fonts/ttf"

_SYMBOLS = {"circle": "o", "square": "s", "diamond": "D", "triangle-up": "^", "triangle-down": "v"}
_STYLE: Any = {
    "font.size": 7,
    "svg.fonttype": "none",
    "text.parse_math": False,
    "axes.axisbelow": True,
    "hatch.linewidth": 0.3,
    **{f"axes.spines.{side}": False for side in ("left", "right", "top", "bottom")},
}
_lock = Lock()  # Matplotlib's settings belong to the process


def svg(figure: go.Figure) -> str:
    spec = figure.to_dict()
    layout, traces, text = (
        Properties(spec["layout"]),
        [*map(Properties, spec["data"])],
        io.StringIO(),
    )
    with _lock, matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # typst sets the text, with its own fallbacks
        drawing = Figure((WIDTH, layout["height"] / PIXELS_PER_INCH), layout="constrained")
        axes = drawing.subplots()
        axes.use_sticky_edges = False
        axes.margins(y=0.15)
        draw = {"bar": _bars, "scatter": _scatter, "box": _boxes, "heatmap": _heatmap}
        drawn = [(draw[trace["type"]](axes, trace), trace) for trace in traces]
        _axis(axes.xaxis, axes.set_xlim, layout["xaxis"])
        _axis(axes.yaxis, axes.set_ylim, layout["yaxis"])
        names = [(a, _plain(t.get("name", "")), t.get("showlegend", True)) for a, t in drawn]
        named = [(artist, name) for artist, name, shown in names if name and shown]
        if layout["showlegend"] and named:
            columns = len(named) if sum(len(name) + 7 for _a, name in named) < 135 else 3
            drawing.legend(
                *zip(*named, strict=True),
                loc="outside upper left",
                ncols=columns,
                frameon=False,
                columnspacing=1.2,
                handlelength=1.4,
            )
        # Not `savefig`, which would draw it twice.
        FigureCanvasSVG(drawing).print_svg(text, metadata={"Date": None})  # type: ignore[no-untyped-call]
    if unknown := {name for part in (layout, *traces) for name in part.unread()}:
        raise NotImplementedError(f"The PDF cannot draw {sorted(unknown)}")
    return re.sub(r"(?s)^.*?(?=<svg)", "", text.getvalue())


def _bars(axes: Axes, trace: Spec) -> object:
    hatch = 5 * trace["marker"].get("pattern", {}).get("shape", "")
    width, base = trace.get("width", 0.8), trace.get("base", 0)
    look: Spec = {"color": trace["marker"]["color"], "hatch": hatch, "hatchcolor": "#0006"}
    x, y = (np.nan_to_num(_numbers(trace[axis])) for axis in "xy")
    if trace.get("orientation") == "h":
        bars = axes.barh(y, x, width, base, **look)
    else:
        bars = axes.bar(x, y, width, base, **look)
    position = {"outside": "edge"}[trace.get("textposition", "outside")]
    if labels := trace.get("text"):
        axes.bar_label(bars, labels, label_type=position, padding=2, fontsize=6.5)  # type: ignore[arg-type]
    return bars


def _scatter(axes: Axes, trace: Spec) -> object:
    x, y = _numbers(trace["x"]), _numbers(trace["y"])
    return {"lines": _line, "markers": _markers}[trace["mode"]](axes, trace, x, y)


def _line(axes: Axes, trace: Spec, x: Floats, y: Floats) -> object:
    return axes.plot(x, y, color=trace["line"]["color"], linewidth=trace["line"]["width"] / 2)[0]


def _markers(axes: Axes, trace: Spec, x: Floats, y: Floats) -> object:
    marker = trace["marker"]
    symbols = np.broadcast_to(marker["symbol"], x.shape)
    look = {
        "color": marker["color"],
        "markersize": marker["size"] / 2.2,
        "alpha": trace.get("opacity"),
        "linestyle": "",
        "markeredgewidth": 0,
    }
    for symbol in sorted(set(symbols.tolist())):
        axes.plot(x[symbols == symbol], y[symbols == symbol], marker=_SYMBOLS[symbol], **look)
    usual = min(np.ravel(marker["symbol"]).tolist())  # an arrow sorts last
    return Line2D([], [], marker=_SYMBOLS[usual], **look)


def _boxes(axes: Axes, trace: Spec) -> object:
    keys = {
        "whislo": "lowerfence",
        "q1": "q1",
        "med": "median",
        "q3": "q3",
        "whishi": "upperfence",
        "mean": "mean",
    }
    boxes = [
        {ours: trace[theirs][i] for ours, theirs in keys.items()} for i in range(len(trace["x"]))
    ]
    line = {"color": trace["line"]["color"], "linewidth": trace["line"]["width"] / 2}
    lines: Spec = dict.fromkeys(["whiskerprops", "capprops", "medianprops", "meanprops"], line)
    return axes.bxp(
        boxes,
        trace["x"],
        widths=trace["width"],
        patch_artist=True,
        showmeans=trace["boxmean"],
        meanline=True,
        showfliers=False,
        manage_ticks=False,
        boxprops={
            "facecolor": to_rgba(line["color"], 0.3),
            "edgecolor": line["color"],
            "linewidth": line["linewidth"],
        },
        **lines,
    )


def _heatmap(axes: Axes, trace: Spec) -> object:
    stops = [(place, _on_white(colour)) for place, colour in trace["colorscale"]]
    colours, cells = LinearSegmentedColormap.from_list("", stops), _numbers(trace["z"])
    y, x = (np.arange(count + 1) - 0.5 for count in cells.shape)
    mesh = axes.pcolormesh(
        x,
        y,
        cells,
        cmap=colours,
        vmin=trace["zmin"],
        vmax=trace["zmax"],
        edgecolor="white",
        linewidth=0.4,
    )
    key = trace["colorbar"]
    bar = axes.figure.colorbar(mesh, label=key["title"]["text"], format=_ticks(key), pad=0.01)
    bar.outline.set_visible(False)
    if bar.solids:
        bar.solids.set_rasterized(False)
        bar.solids.set_edgecolor("face")
    return mesh


def _axis(axis: Axis, set_range: Any, spec: Spec) -> None:
    axis.set_tick_params(length=0)
    axis.set_label_text(_plain(spec.get("title", {}).get("text", "")))
    if "tickvals" in spec:
        angle = -spec.get("tickangle", 0)
        slant: Spec = {"ha": "right", "va": "center", "rotation_mode": "anchor"} if angle else {}
        axis.set_ticks(
            spec["tickvals"], map(_plain, spec["ticktext"]), rotation=angle, fontsize=6.5, **slant
        )
    else:
        axis.set_major_formatter(_ticks(spec))
    if spec.get("showgrid"):
        axis.grid(color="#E1E6EB", linewidth=0.5)
    if "range" in spec:
        set_range(spec["range"])


def _ticks(spec: Spec) -> FuncFormatter:
    return FuncFormatter(
        lambda value, _place: amount(round(value, 12)) + spec.get("ticksuffix", "")
    )


def _numbers(values: Any) -> np.ndarray:
    return np.array(values, dtype=float)


def _plain(markup: str) -> str:
    text = html.unescape(re.sub("</?i>", "", markup).replace("<br>", "\n"))
    return re.sub(
        r"[\x00-\x09\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", text
    )  # which XML cannot hold


def _on_white(colour: str) -> tuple[float, ...]:
    if not colour.startswith("rgba"):
        return to_rgba(colour)[:3]
    *channels, alpha = map(float, re.findall(r"[\d.]+", colour))
    return tuple(1 - alpha * (1 - channel / 255) for channel in channels)
