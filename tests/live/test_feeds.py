"""What a device prints, turned into a stream's rows."""

import itertools
import os
import pty

import pytest

from footfall.errors import ReadError
from footfall.formats import ReadOptions
from footfall.live import feeds, protocol
from tests.support import samples

HEADER, *ROWS = samples.own_csv().splitlines()
BOOT = ["rst:0x1 (POWERON_RESET),boot:0x13", "load:0x3fff0030,len:1344", "\ufffd\ufffd\x02", ""] * 80
CALIBRATION = [f"sensor {number} offset 512" for number in range(48)]


def fed(lines):
    header, rows = feeds.from_lines(lines, ReadOptions(), "")
    return header, list(rows)


@pytest.mark.parametrize(
    "banner",
    [[*BOOT, *CALIBRATION, HEADER], [HEADER, *BOOT, *CALIBRATION], [*BOOT, "1,2", HEADER, "0,0"]],
    ids=["header last", "header first", "stray numbers"],
)
def test_a_long_boot_banner_changes_nothing(banner):
    assert fed([*banner, *ROWS]) == fed([HEADER, *ROWS])
    assert len(fed([*banner, *ROWS])[1]) == len(ROWS)


def test_a_feed_keeps_its_activity_column():
    labels = ["walking"] * 100 + [""] * 100 + ["with a\x07 cane"] * 100
    header, rows = fed([f"activity,{HEADER}", *map(",".join, zip(labels, ROWS, strict=True))])
    assert header.columns[-1] == "activity"
    assert [row[-1] for row in rows[::100]] == ["walking", None, "with a cane"]
    protocol.Batch.from_dict({"seq": 0, "rows": rows} | header.to_dict())


def test_endless_noise_is_given_up_on():
    with pytest.raises(ReadError, match="baud rate"):
        fed(itertools.repeat("\ufffd\ufffdx"))


def test_a_port_that_goes_away_says_so():
    (shoe, port), said = pty.openpty(), []
    lines = feeds.serial_lines(os.ttyname(port), 115200, say=said.append)
    os.write(shoe, b"1,2\r\n")
    assert (next(lines), said) == ("1,2", [])
    os.close(shoe)
    os.close(port)
    assert list(lines) == []
    assert "has gone away" in said[0]
