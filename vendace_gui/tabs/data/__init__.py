"""The Data tab: importing, seeing what there is, and correcting it."""

from vendace_gui.tabs.data.tab import DataTab

__all__ = ["DataTab"]
