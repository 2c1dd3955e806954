"""What a session says in sentences: its findings, and the caveats on its data."""

from footfall.findings.sentences import findings, references_for

__all__ = ["findings", "references_for"]
