"""Result → Plotly figure, one file a figure.

The briefing redraws these same figures, so they keep to what export/drawing.py knows: one pair of
numeric axes, with bars, lines, markers, boxes given by their quartiles, or a heatmap.
The diagram of processes is for the screen alone.
"""
