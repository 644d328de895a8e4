"""The one list of tabs. A tab's module is imported when it is first needed."""

from importlib import import_module
from typing import TYPE_CHECKING

from core.i18n import N_

if TYPE_CHECKING:
    from vendace_gui.tabs.base import Tab

TABS = {
    "data": N_("Data"),
    "mortality": N_("Mortality & sex ratio"),
    "growth": N_("Growth & life table"),
    "cycles": N_("Cycles"),
    "harvest": N_("Harvest"),
    "advice": N_("Advice"),
}


def tab_type(name: str) -> "type[Tab]":
    return getattr(import_module(f"{__name__}.{name}"), f"{name.capitalize()}Tab")
