"""The colours of every picture: Okabe and Ito's, which colour-blind readers can tell apart."""

BLUE = "#0072B2"
VERMILION = "#D55E00"
GREEN = "#009E73"
PURPLE = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
INK = "#222222"
SLATE = "#555555"
GREY = "#8C8C8C"
PALE = "#C4C4C4"

SERIES = (BLUE, VERMILION, GREEN, PURPLE, ORANGE)

# Colours blend from each of these to the next. The wheel, for angles, ends where it begins.
RAMP = ("#440154", "#3B528B", "#21918C", "#5EC962", "#E8D020")
WHEEL = (BLUE, "#00B8A0", "#E3C31E", VERMILION, "#A03C9C", BLUE)

# Triangles that count once, twice, three times and more: ever darker, so that hue is not needed.
SHEETS = (SKY, VERMILION, "#5B2A86", INK)
