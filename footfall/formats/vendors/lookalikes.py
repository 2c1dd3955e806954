"""Files from pressure equipment that is not an insole."""

from __future__ import annotations

import re

from footfall.errors import ReadError

_KINDS = (
    (r"\bpliance\b", "a Novel pliance seat mat or sensor pad"),
    (r"\bemed\b|matrix:\s*\d+\s*x\s*\d+.*pict-no", "a Novel emed pressure platform"),
    (r"\bfootscan\b|\brsscan\b", "a footscan pressure platform"),
)


def refuse_lookalikes(head: list[str]) -> None:
    """Refuse a file whose banner names other equipment, unless it also describes insoles."""
    banner = "\n".join(line[:300] for line in head[:25]).lower()
    if re.search(r"(left|right) insole|sensor insoles", banner):
        return
    for pattern, kind in _KINDS:
        if re.search(pattern, banner, re.DOTALL):
            raise ReadError(f"This is not an insole recording: it seems to be from {kind}.")
