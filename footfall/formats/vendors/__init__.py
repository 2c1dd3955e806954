"""One reader for each vendor's export."""

from footfall.formats.vendors import (
    _headerless,
    _xsensor_rows,
    fscan,
    loadsol,
    moticon,
    pedar,
    physionet,
    stappone,
    xsensor,
)

GRID_READERS = ((fscan.recognises, fscan.read), (xsensor.recognises, xsensor.read))
BANNER_READERS = (pedar.plan, loadsol.plan)
COLUMN_READERS = (
    moticon.plan,
    stappone.plan,
    _xsensor_rows.plan,
    physionet.plan,
    _headerless.moticon_plan,
    _headerless.pedar_plan,
    _headerless.fscan_plan,
)
