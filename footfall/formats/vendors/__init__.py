"""One reader for each vendor's export."""

from footfall.formats.vendors import fscan, loadsol, moticon, pedar, physionet, stappone, xsensor

GRID_READERS = ((fscan.recognises, fscan.read), (xsensor.recognises, xsensor.read))
BANNER_READERS = (pedar.plan, loadsol.plan)
COLUMN_READERS = (moticon.plan, stappone.plan, physionet.plan)
