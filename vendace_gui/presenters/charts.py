"""A chart as plain data. Texts are already translated; colours are named by what they stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

# A whole number picks from the colour-blind-safe series palette (0 is "main"); it wraps around.
Colour = Literal["main", "accent", "female", "male", "muted", "ink", "good", "bad"] | int
Dash = Literal["solid", "dash", "dot"]
Symbol = Literal["circle", "square", "triangle", "diamond", "star"]


@dataclass(frozen=True, eq=False)
class Axis:
    title: str  # with the unit
    log: bool = False
    whole: bool = False  # ticks at whole numbers only: years, ages
    percent: bool = False  # the values are fractions, shown as percentages
    low: float | None = None  # a fixed end; otherwise the data decide
    high: float | None = None
    names: Sequence[str] = ()  # categories standing at 0, 1, 2, ...


@dataclass(frozen=True, eq=False)
class Line:
    """NaN breaks the line."""

    x: ArrayLike
    y: ArrayLike
    label: str = ""  # for the legend; layers that share a label share an entry
    colour: Colour = "main"
    dash: Dash = "solid"
    width: float = 1.0  # times the usual


@dataclass(frozen=True, eq=False)
class Points:
    x: ArrayLike
    y: ArrayLike
    label: str = ""
    colour: Colour = "main"
    hollow: bool = False  # left out of the estimate
    symbol: Symbol = "circle"
    size: float = 1.0  # times the usual
    low: ArrayLike | None = None  # error bars, along y
    high: ArrayLike | None = None
    names: Sequence[str] = ()  # one a point, shown on hover
    show_names: bool = False  # also written beside the points, where they fit
    keys: Sequence[object] = ()  # one a point; makes them clickable


@dataclass(frozen=True, eq=False)
class Band:
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    label: str = ""
    colour: Colour = "main"
    opacity: float = 0.2


@dataclass(frozen=True, eq=False)
class Bars:
    x: ArrayLike
    y: ArrayLike  # the top of each bar
    label: str = ""
    colour: Colour = "main"
    width: float = 0.8
    base: ArrayLike = 0.0  # the foot of each bar, for stacking
    hollow: bool = False


@dataclass(frozen=True, eq=False)
class Rule:
    """A reference line across the whole chart, at one x or one y."""

    x: float | None = None
    y: float | None = None
    label: str = ""
    colour: Colour = "muted"
    dash: Dash = "dash"


@dataclass(frozen=True, eq=False)
class Shade:
    """Stretches of x, tinted from top to bottom."""

    stretches: Sequence[tuple[float, float]]
    label: str = ""
    colour: Colour = "accent"


Layer = Line | Points | Band | Bars | Rule | Shade


@dataclass(frozen=True)
class DragRange:
    """Handles on the x axis that set a `Span` option of the analysis that is presented."""

    option: str
    first: int
    last: int
    label: str = ""


@dataclass(frozen=True)
class DragLine:
    """An upright line that can be moved to any whole x. The page's `on_drag` gets its key and the new x."""

    key: object
    x: float
    label: str = ""


@dataclass(frozen=True, eq=False)
class Chart:
    title: str
    x: Axis
    y: Axis
    layers: Sequence[Layer] = field(default_factory=tuple)
    drag: DragRange | DragLine | None = None
    wide: bool = False  # takes a whole row; other charts stand side by side where there is room
    legend: Mapping[str, Colour] = field(default_factory=dict)  # further entries, drawn as patches
