"""From a recording to counted steps: the settings, the pass over the samples, and the count."""

from footfall.analysis.counting import Analysis, analyse, detect, toggled

__all__ = ["Analysis", "analyse", "detect", "toggled"]
