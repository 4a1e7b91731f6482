import pytest

from lexgp_core.report.charts.style import figure, markers
from lexgp_core.report.export.drawing import svg

POINTS = markers([1, 2], [3, 4], "Target", "#2273B8", "circle")


def test_a_known_figure_is_drawn_with_its_legend():
    assert ">Target<" in svg(figure([POINTS], {}, {}))


@pytest.mark.parametrize(
    ("trace", "x", "layout", "named"),
    [
        (POINTS | {"fill": "tozeroy"}, {}, {}, "fill"),
        (POINTS | {"marker": POINTS["marker"] | {"angle": 45}}, {}, {}, "marker.angle"),
        (POINTS | {"mode": "text"}, {}, {}, "text"),
        ({"type": "pie", "values": [1]}, {}, {}, "pie"),
        (POINTS, {"type": "log"}, {}, "xaxis.type"),
        (POINTS, {}, {"barmode": "stack"}, "barmode"),
        (POINTS, {}, {"annotations": [{"text": "a"}]}, "annotations"),
    ],
)
def test_what_the_pdf_would_lack_is_refused(trace, x, layout, named):
    with pytest.raises((NotImplementedError, KeyError), match=named):
        svg(figure([trace], x, {}, **layout))
