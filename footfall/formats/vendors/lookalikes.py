"""Files from pressure equipment that is not an insole, told by the fields that their exports have."""

from __future__ import annotations

import re

from footfall.errors import ReadError

# Every pattern of a kind must match. A remark that mentions a product has none of these fields.
_KINDS = (
    ((r"^\W*mat type\b", r"^\W*time ?\[secs?\]"), "a Novel pliance seat mat or sensor pad"),
    ((r"\bmatrix:\W*\d+\s*x\s*\d+", r"^\W*pict-no|time/picture"), "a Novel emed pressure platform"),
    ((r"\b(footscan|rsscan)\b", r"^\W*frame \d+ \([\d.,]+ ?ms\)"), "a footscan pressure platform"),
    ((r"\A\W*rsscan (international|lab)",), "a footscan pressure platform"),
)


def refuse_lookalikes(head: list[str]) -> None:
    """Refuse a file that is laid out as other equipment's exports are."""
    banner = "\n".join(line[:300] for line in head[:60]).lower()
    for patterns, kind in _KINDS:
        if all(re.search(pattern, banner, re.MULTILINE) for pattern in patterns):
            raise ReadError(f"This is not an insole recording: it seems to be from {kind}.")
