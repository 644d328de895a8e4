"""The one list of tabs. A tab's module is imported when it is first needed."""

from importlib import import_module
from typing import TYPE_CHECKING

from core.i18n import N_

if TYPE_CHECKING:
    from vendace_gui.tabs.base import Tab

TABS = {
    "lakes": N_("Lakes"),
    "data": N_("Data"),
    "mortality": N_("Mortality & sex ratio"),
    "growth": N_("Growth & life table"),
    "cycles": N_("Cycles"),
    "harvest": N_("Harvest"),
}
_MODULES = {
    "lakes": "lakes.tab",
    "data": "data.tab",
    "harvest": "harvest.tab",
}  # the tabs that have a folder of their own


def tab_type(name: str) -> "type[Tab]":
    module = import_module(f"vendace_gui.tabs.{_MODULES.get(name, name)}")
    return getattr(module, f"{name.capitalize()}Tab")
