"""One colour-blind-safe palette that reads on light and dark backgrounds.

The hues are Okabe and Ito's, followed by Paul Tol's for plans with many routes.
"""

BLUE = "#1F83C4"
ORANGE = "#E69F00"
GREEN = "#009E73"
VERMILION = "#D55E00"
PINK = "#CC79A7"
SKY = "#56B4E9"
GREY = "#8A939E"

PLAN = BLUE
RECOMMENDED = ORANGE
BASELINE = GREY  # the plan made on average values
DANGER = VERMILION
RISK_SCALE = (SKY, ORANGE, VERMILION)  # from safe to risky

SERIES = (
    *(BLUE, ORANGE, GREEN, VERMILION, PINK, SKY),
    *("#999933", "#AA4499", "#44AA99", "#CC6677", "#7766CC", "#A6761D"),
)


def route_colour(index: int) -> str:
    """The colour of a plan's route, counted from 0, on every chart and map."""
    return SERIES[index % len(SERIES)]


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"
