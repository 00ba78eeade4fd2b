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

# Triangles that count once, twice, three times and more: ever darker, so that hue is not needed.
SHEETS = (SKY, VERMILION, "#5B2A86", INK)
