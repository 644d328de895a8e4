"""What is found out about an xlsx or xls file before calamine reads its values."""

from dataclasses import dataclass, field

from core.messages import InputError
from core.tables.files.appearance import Appearance


@dataclass(frozen=True)
class Survey:
    content: bytes  # the file without its stray cells
    sheets: dict[str, Appearance | InputError] = field(default_factory=dict)  # an error says why not to read
    dates_from_1904: bool = False
