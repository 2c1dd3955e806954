"""What microcontrollers print, as terminals and Bluetooth tools log it."""

import random
import re

import numpy as np
import pytest

from footfall.errors import ReadError
from footfall.formats import ReadOptions, read
from footfall.formats.containers.source import Source
from footfall.live.printout import Printout
from tests.support.samples import walk

NOISE = np.random.default_rng(0).integers(3, 20, (300, 6))
VALUES = (9 * np.hstack([walk(3, side)[1] for side in ("left", "right")])).round().astype(int) + NOISE
ROWS = [(9000 + 20 * number, row) for number, row in enumerate(VALUES.tolist())]
HEADER = "ms,left_1,left_2,left_3,right_1,right_2,right_3"


def cells(*values, mark=",", form="{}"):
    return mark.join(map(form.format, values))


def log(row, header=""):
    return "".join(f"{line}\n" for line in [header] * bool(header) + [row(ms, values) for ms, values in ROWS])


def stamp(ms):
    return f"10:00:{ms / 1000:06.3f}"


def in_pieces(text, size=20):
    return "".join(f"{piece}\n" for piece in re.findall(f".{{1,{size}}}", text))


def split_at_random(text, share):
    chance = random.Random(1)
    cuts = ((line, chance.randrange(1, len(line)) * (chance.random() < share)) for line in text.splitlines())
    return "".join(f"{line[:at]}\n{line[at:]}\n".lstrip("\n") for line, at in cuts)


def packet(values, kind="<u2"):
    return np.array(values, kind).tobytes()


def motion(ms):
    return cells(*np.round(np.sin(ms / 100 + np.arange(6)), 2))


TABLE = log(lambda ms, row: cells(ms, *row), HEADER)
BARE = log(lambda ms, row: cells(*row))
LOGS = {
    "a few lines split": split_at_random(TABLE, 0.03),
    "most lines split": split_at_random(TABLE, 0.8),
    "split, without header or clock": split_at_random(BARE, 0.3),
    "split, with names": split_at_random(log(lambda ms, row: cells(*map("p{}:{}".format, range(6), row))), 0.2),
    "each row in pieces": in_pieces(TABLE),
    "pieces without header": in_pieces(TABLE.partition("\n")[2]),
    "pieces of padded numbers": in_pieces(log(lambda ms, row: cells(*row, form="{:04}"))),
    "pieces of rows in marks": in_pieces(log(lambda ms, row: f"<{cells(ms, *row)}>")),
    "the stream in pieces": "\n".join(re.findall("(?s).{1,20}", TABLE)),
    "pieces as Python prints them": "\n".join(map(str, re.findall(b"(?s).{1,20}", TABLE.encode()))),
    "stamped pieces": log(lambda ms, row: re.sub("(?m)^(?=.)", f"{stamp(ms)} -> ", in_pieces(cells(ms, *row)))),
    "channel numbers": log(lambda ms, row: cells(f"ts{ms}", *map("{:02}{:4}".format, range(6), row)), HEADER),
    "channels and colons": log(lambda ms, row: cells(*map("{}:{}".format, range(6), row), mark=" ")),
    "channels in brackets, last first": log(lambda ms, row: cells(*map("[{}]{}".format, range(6, 0, -1), row[::-1]))),
    "channels and dashes, then empty rows": log(lambda ms, row: cells(*map("{}-{}".format, range(6), row)))
    + ",,,,,\n" * 3,
    "letters": log(lambda ms, row: cells(*map("{}{}".format, "ABCDEF", row)), HEADER.removeprefix("ms,")),
    "pins": log(lambda ms, row: f"{stamp(ms)} -> " + cells(*map("A{} {}".format, range(6), row), mark="\t")),
    "hexadecimal cells": log(lambda ms, row: cells(ms, cells(*row, form="{:X}")), HEADER),
    "hexadecimal with 0x": log(lambda ms, row: cells(*row, mark=" ", form="0x{:03x}")),
    "hexadecimal under pins": log(lambda ms, row: cells(*row, form="{:X}"), "A0,A1,A2,A3,A4,A5"),
    "pairs of bytes": log(lambda ms, row: packet(row).hex(" ")),
    "high byte first, in a cell": log(lambda ms, row: cells(ms, packet(row, ">u2").hex()), "ms,data"),
    "nRF Connect": log(
        lambda ms, row: (
            f"I\t{stamp(ms)}\tNotification received from 6e400003, value: (0x) {packet(row).hex('-').upper()}\n"
            f'A\t{stamp(ms)}\t"(0x) {packet(row).hex("-").upper()}" received'
        )
    ),
    "text as bytes": "".join(
        f"Notification handle = 0x0025 value: {piece.hex(' ')} \n"
        for piece in re.findall(b"(?s).{1,20}", TABLE.encode())
    ),
    "tagged payloads": log(
        lambda ms, row: "\n".join(
            f'1,{shoe},{ms},"ACC: [0.1,0,1]"\n2,{shoe},{ms},"FSR: {own}"'
            for shoe, own in (("shoeA", row[:3]), ("shoeB", row[3:]))
        ),
        "kind,device,ms,payload",
    ),
    "sentences": log(lambda ms, row: f"$FSR,{cells(ms, *row)}\n$ACC,{ms + 3},0.1,0,1" + "\n$BAT,87" * (ms % 1000 == 0)),
    "tags after the foot": log(
        lambda ms, row: f"L,FSR,{cells(*row[:3])}\nR,FSR,{cells(*row[3:])}\nL,IMU,{motion(ms)}\nR,IMU,{motion(ms)}"
    ),
    "kinds of one width": log(
        lambda ms, row: "\n".join(
            f"{shoe},FSR,{ms},{cells(*own)}\n{shoe},ACC,{ms},0.1,0,1"
            for shoe, own in (("a1", row[:3]), ("b2", row[3:]))
        )
    ),
    "numbered shoes": log(
        lambda ms, row: "\n".join(
            f"{ms} {shoe} fsr {cells(*own, mark=' ')}\n{ms} {shoe} temp 21.5"
            for shoe, own in ((1, row[:3]), (2, row[3:]))
        )
    ),
}


def values_in(path):
    recording = read(path, options=ReadOptions(rate_hz=50))
    return np.hstack([foot.values[:] for foot in recording.feet.values()]), recording.notes


@pytest.mark.parametrize("kind", LOGS)
def test_a_log_gives_every_value_and_says_what_was_done(write, kind):
    source = Source(write(LOGS[kind]))
    values, notes = values_in(source.path)
    np.testing.assert_array_equal(values, VALUES)
    assert list(source.blocks()) and (source.notes or "Python" in kind) and set(source.notes) <= set(notes)


@pytest.mark.parametrize("kind", ["most lines split", "letters", "pairs of bytes", "tagged payloads"])
def test_a_live_device_is_read_alike(kind):
    assert len(Printout.of(LOGS[kind].splitlines(), ReadOptions(), lambda _: None).plan.of_kind("sensor")) in (3, 6)


def test_a_letter_for_the_foot_may_touch_the_first_value(write):
    values, _ = values_in(write(log(lambda ms, row: f"L{cells(*row[:3])}\nR{cells(*row[3:])}")))
    np.testing.assert_array_equal(values, VALUES)


def test_a_spoilt_cell_leaves_the_rest_of_its_row_hexadecimal(write):
    text = log(lambda ms, row: cells(ms, cells(*row[:5], form="{:X}"), "?" if ms == 9400 else f"{row[5]:X}"), HEADER)
    np.testing.assert_array_equal(values_in(write(text))[0][:, :5], VALUES[:, :5])


def test_a_table_on_its_side_may_lack_a_first_value(write):
    lines = [cells(name, *column) for name, column in zip(HEADER.split(",")[1:], VALUES.T, strict=True)]
    lines[2] = re.sub(r",\d+", ",", lines[2], count=1)
    np.testing.assert_array_equal(values_in(write("\n".join(lines)))[0][1:], VALUES[1:])


def test_single_bytes_are_not_paired(write):
    values, _ = values_in(write(log(lambda ms, row: bytes(value // 4 for value in row).hex(" "))))
    np.testing.assert_array_equal(values, VALUES // 4)


@pytest.mark.parametrize("text", [TABLE, BARE], ids=["clock", "no clock"])
def test_a_lost_piece_makes_no_false_row(write, text):
    pieces = in_pieces(text, 16).splitlines()
    values, notes = values_in(write("\n".join(piece for at, piece in enumerate(pieces, 1) if at % 41)))
    assert len(values) > 280 and any("fitted no row" in note for note in notes)
    assert {tuple(row[:-1]) for row in values} <= {tuple(row[:-1]) for row in VALUES}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (in_pieces(TABLE.replace("\n", "")), "cut into pieces of 20 characters"),
        (log(lambda ms, row: packet(np.array(row) / 7, "<f4").hex(" ")), "which bytes make up a reading"),
    ],
    ids=["row ends lost", "floats"],
)
def test_what_is_uncertain_is_refused_by_its_cause(write, text, cause):
    with pytest.raises(ReadError, match=cause) as refusal:
        read(write(text))
    assert "--" not in str(refusal.value)


ORDINARY = {
    "optional last columns": log(lambda ms, row: cells(ms, *row[: 6 if ms % 100 == 0 else 3]), HEADER),
    "rows cut short": log(lambda ms, row: cells(ms, *row[: 6 if ms % 140 else ms % 6]), HEADER),
    "two untagged kinds": log(lambda ms, row: f"{cells(*row[:4])}\n{cells(*row[3:])}"),
    "two kinds of fixed width": log(
        lambda ms, row: f"{cells(*row[:4], form='{:04}')}\n{cells(*row[3:], form='{:04}')}"
    ),
    "messages between": log(lambda ms, row: cells(ms, *row) + "\nsent, ok" * (ms % 100 == 0), HEADER),
    "a label now and then": log(lambda ms, row: cells(ms, *row) + ",heel strike" * (ms % 100 == 0), HEADER),
    "phases": log(lambda ms, row: cells(ms, "mid stance" if ms % 80 else "swing", *row, mark=" ")),
    "feet in turn": log(lambda ms, row: f"L,{cells(ms, *row[:3])}\nR,{cells(ms, *row[3:])}"),
    "two-digit decimals": log(lambda ms, row: cells(*(value // 10 for value in row), mark=" ", form="{:02}")),
    "exponents": log(lambda ms, row: cells(*row, form="{:.0e}").replace("+0", "")),
    "a checksum": log(lambda ms, row: cells(ms, *row, f"{sum(row) % 256:02X}")),
    "an address and an id": log(lambda ms, row: cells(ms, *row[:2], "c4:4f:33:0a:1b:2c", f"{ms * 7919**3:x}")),
    "a hash": log(lambda ms, row: cells(ms, row[0], random.Random(ms).randbytes(8).hex())),
    "dates": log(lambda ms, row: cells("12-03", ms, *row)),
    "ids": log(lambda ms, row: cells(f"R{ms}", f"S{ms // 500}", *row)),
    "grouped thousands": log(lambda ms, row: cells(f"1 {row[0]:03}", f"2 {row[1]:03}", mark=";")),
    "minutes and seconds": log(lambda ms, row: cells(f"00:{ms / 1000:06.3f}", row[0])),
}


@pytest.mark.parametrize("kind", ORDINARY)
def test_ordinary_tables_are_left_as_they_are(write, kind):
    assert b"".join(Source(write(ORDINARY[kind])).blocks()).decode() == ORDINARY[kind]


def under_headings(_, row):
    feet = {"LEFT FOOT": row[:3], "RIGHT FOOT": row[3:]}
    return "\n".join(f"{foot}\nHeel: {own[0]}\nBall: {own[1]}\nToe: {own[2]}" for foot, own in feet.items())


def in_pairs(_, row):
    return "\n".join(f"{place}: {row[at]} | {row[at + 3]}" for at, place in enumerate(["Heel", "Ball", "Toe"]))


@pytest.mark.parametrize("printed", [under_headings, in_pairs])
def test_a_line_for_each_place_keeps_both_feet(write, printed):
    feet = read(write(log(printed)), options=ReadOptions(rate_hz=50)).feet
    assert np.array_equal(np.hstack([feet["left"].values[:], feet["right"].values[:]]), VALUES)


def test_a_line_of_samples_may_stand_under_its_name(write):
    text = "".join(f"{name}\n{cells(*own)},\n" for name, own in zip(HEADER.split(",")[1:], VALUES.T, strict=True))
    feet = read(write(f"out.txt\n{text}"), options=ReadOptions(rate_hz=50)).feet
    assert feet["right"].channels == ("right_1", "right_2", "right_3")
    assert np.array_equal(feet["right"].values[:], VALUES[:, 3:])


def test_packets_that_overtake_each_other_keep_their_clock(write):
    rows = list(ROWS)
    for at in range(10, len(rows), 20):
        rows[at - 1], rows[at] = rows[at], rows[at - 1]
    text = "".join(f"{ms},FSR,{cells(*row[:3])},{stamp(ms)}\n{ms},IMU,{motion(ms)},{stamp(ms)}\n" for ms, row in rows)
    assert np.array_equal(read(write(text)).feet["unknown"].values[:], VALUES[:, :3])
