"""The same walk in every shape that loggers and scripts save it in."""

import gzip
import io
import json
import random
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from footfall.errors import ReadError
from footfall.formats import ReadOptions, limits, read
from footfall.formats.batch import Named, read_all
from footfall.formats.containers import _json, _matlab, source
from footfall.formats.containers.dialect import sniff
from footfall.formats.containers.source import Source
from footfall.formats.registry import signature_of
from footfall.store import worker
from footfall.store.importing import jobs
from footfall.store.records import sessions
from tests.formats.test_bad_input import damaged
from tests.support import samples
from tests.support.samples import lines, walk

(TIME, LEFT), (_, RIGHT) = walk(4, "left"), walk(4, "right")
T, L, R = TIME.tolist(), LEFT.tolist(), RIGHT.tolist()
ROWS = list(zip(T, L, R, strict=True))
NAMES = ["time", *(f"{side}_p{number}" for side in ("left", "right") for number in range(1, 5))]
FRAME = pd.DataFrame(np.column_stack([TIME, LEFT, RIGHT]), columns=NAMES)
RECORDS = [{"time": t, "left": left, "right": right} for t, left, right in ROWS]
READINGS = [
    (t, side, number + 1, value)
    for t, left, right in ROWS
    for side, values in (("left", left), ("right", right))
    for number, value in enumerate(values)
]


def json_lines(records):
    return "".join(json.dumps(record) + "\n" for record in records)


def matlab(variables, **settings):
    scipy.io.savemat(file := io.BytesIO(), variables, **settings)
    return file.getvalue()


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


def one_foot(values):
    return lines([["time", "p1", "p2", "p3", "p4"], *np.column_stack([TIME, values])])


def joined(values, mark):
    return mark.join(map(str, values))


def cells(header, row):
    return header + "\n" + "".join(row(*one) + "\n" for one in ROWS)


FEET = {"walk/left.csv": one_foot(LEFT), "walk/right.csv": one_foot(RIGHT)}
JSON = {
    "records": RECORDS,
    "flat records": FRAME.to_dict("records"),
    "wrapped records": {"device": {"name": "x", "version": [1, 2]}, "notes": ["a", "b"], "data": RECORDS},
    "nested objects": [{"time": t, "pressure": {"left": a, "right": b}, "user": "Ann"} for t, a, b in ROWS],
    "keyed by number, sorted as text": dict(sorted((str(n), record) for n, record in enumerate(RECORDS))),
    "keyed by time": {str(round(1.7e12 + 1000 * t)): {"left": a, "right": b} for t, a, b in ROWS},
    "keyed by a database": {"walks": {f"-Nx{chr(65 + n // 26)}{chr(65 + n % 26)}": r for n, r in enumerate(RECORDS)}},
    "object of arrays": FRAME.to_dict("list"),
    "object of objects": json.loads(FRAME.to_json()),
    "columns and data": json.loads(FRAME.to_json(orient="split", index=False)),
    "rows under a header": [NAMES, *FRAME.to_numpy().tolist()],
    "matrices": {"t": T, "left": L, "right": R},
    "matrices with a row for each sensor": {"t": T, "left": LEFT.T.tolist(), "right": RIGHT.T.tolist()},
    "a stated rate": {"meta": {"sampleRateHz": 50}, "left": L, "right": R},
    "a list for each foot": {
        "left": [{"ts": t, "p": a} for t, a, _ in ROWS],
        "right": [{"ts": t, "p": b} for t, _, b in ROWS],
    },
    "an object for each foot": [
        {"foot": "left", "time": T, "pressure": L},
        {"foot": "right", "time": T, "pressure": R},
    ],
    "an object for each sensor": [
        {"time": t, "sensors": [{"id": name, "value": value} for name, value in zip(NAMES[1:], a + b, strict=True)]}
        for t, a, b in ROWS
    ],
    "a series for each sensor": {
        name: [{"time": t, "value": value} for t, value in zip(T, FRAME[name], strict=True)] for name in NAMES[1:]
    },
    "rows that begin with their time": {"left": [[t, *a] for t, a, _ in ROWS], "right": [[t, *b] for t, _, b in ROWS]},
    "a list of steps beside": {"data": RECORDS, "steps": [{"time": n / 4, "peak": n % 3} for n in range(24)]},
    "packets": [{"time_received": 1.7e9 + n, "samples": RECORDS[n : n + 5]} for n in range(0, len(T), 5)],
    "a record for each foot": [
        {"time": t, "foot": side, "pressure": values} for t, a, b in ROWS for side, values in (("L", a), ("R", b))
    ],
    "a record for each reading": [dict(zip(("time", "side", "sensor", "value"), r, strict=True)) for r in READINGS],
    "lists as text": [{"time": t, "left": joined(a, ","), "right": joined(b, ",")} for t, a, b in ROWS],
    "split stamps": [
        {"timestamp": {"_seconds": 1_700_000_000 + n // 50, "_nanoseconds": n % 50 * 20_000_000}, "left": a, "right": b}
        for n, (_, a, b) in enumerate(ROWS)
    ],
}
SHAPES = {f"JSON, {name}": json.dumps(tree) for name, tree in JSON.items()} | {
    "JSON, indented": json.dumps(RECORDS, indent=2),
    "JSON, in UTF-16": json.dumps(RECORDS, indent=1).replace("\n", "\r\n").encode("utf-16"),
    "JSON, gzipped": gzip.compress(json.dumps(RECORDS).encode()),
    "JSON, objects one after another": "".join(json.dumps(record, indent=1) for record in RECORDS),
    "JSON Lines": json_lines(RECORDS),
    "JSON Lines after settings": json_lines([{"type": "start", "gain": 3}, *RECORDS]),
    "JSON Lines after a banner": "boot 1.2\nready\n" + json_lines(RECORDS),
    "JSON Lines of arrays": json_lines([NAMES, *FRAME.to_numpy().tolist()]),
    "JSON Lines of two kinds": json_lines(
        {"type": kind, "time": t, "p": values} for t, a, b in ROWS for kind, values in (("left", a), ("right", b))
    ),
    "Python's dictionaries": "".join(f"{record}\n" for record in RECORDS),
    "MATLAB, variables": matlab({"time": TIME, "left": LEFT, "right": RIGHT, "mass": 70, "who": "Ann"}),
    "MATLAB, on their side": matlab({"t": TIME, "left": LEFT.T, "right": RIGHT.T}, do_compression=True),
    "MATLAB, a struct": matlab({"walk": {"fs": 50, "left": {"pressure": LEFT}, "right": {"pressure": RIGHT}}}),
    "MATLAB, a struct array": matlab({"frames": [{"time": t, "left": a, "right": b} for t, a, b in ROWS]}),
    "MATLAB, a sparse foot": matlab({"time": TIME, "left": LEFT, "right": scipy.sparse.csc_matrix(RIGHT)}),
    "MATLAB, named columns": matlab({"data": FRAME.to_numpy(), "colheaders": np.array(NAMES, object)}),
    "MATLAB, its own dates": matlab({"time": 739_000 + TIME / 86400, "left": LEFT, "right": RIGHT}),
    "MATLAB, grids": matlab({"t": TIME, "left": LEFT.T.reshape(2, 2, -1), "right": RIGHT.T.reshape(2, 2, -1)}),
    "rows in quotes": "".join(f'"{line}"\n' for line in FRAME.to_csv(index=False).splitlines()),
    "rows in quotes, padded": "".join(f'"{line}";;\n' for line in FRAME.to_csv(index=False).splitlines()),
    "quoted lists": cells("time,left,right", lambda t, a, b: f'{t},"{a}","{b}"'),
    "bare brackets": cells("time,left,right", lambda t, a, b: f"{t},{a},{b}"),
    "tuples": cells("time;left;right", lambda t, a, b: f"{t};{tuple(a)};{tuple(b)}"),
    "lists before the time": cells("left,right,time", lambda t, a, b: f'"{joined(a, ",")}","{joined(b, ",")}",{t}'),
    "semicolons in a cell": cells("time,left,right", lambda t, a, b: f"{t},{joined(a, ';')},{joined(b, ';')}"),
    "decimal commas beside lists": cells("time;left;right", lambda t, a, b: f"{str(t).replace('.', ',')};{a};{b}"),
    "decimal commas in lists": cells("time;left;right", lambda t, a, b: f"{t};{a};{joined(b, ' ')}".replace(".", ",")),
    "spaces in a cell": cells("time,left,right", lambda t, a, b: f"{t},{joined(a, ' ')},{joined(b, ' ')}"),
    "NumPy's matrices": cells(
        "time,left,right", lambda t, a, b: f'{t},"{np.reshape(a, (2, 2))}","{np.reshape(b, (2, 2))}"'
    ),
    "objects in a cell": pd.DataFrame(
        {"time": T, "data": [json.dumps({"left": a, "right": b}) for _, a, b in ROWS]}
    ).to_csv(index=False),
    "labelled lists": cells("", lambda t, a, b: f"10:00:{t:06.3f} left:{a} right:{b}"),
    "named lists": cells("", lambda t, a, b: f"time={t} left: {joined(a, ',')} right: {joined(b, ', ')}"),
    "a line for each foot": cells("", lambda t, a, b: f"10:00:{t:06.3f} -> L:{joined(a, ',')}\nR:{joined(b, ',')}"),
    "a line for each reading": cells(
        "Ready", lambda t, a, b: "\n".join(f"{n}: {v}" for n, v in zip(NAMES, [t, *a, *b], strict=True)) + "\n---"
    ),
    "bytes in a cell": cells("time,left,right", lambda t, a, b: f'{t},"b\'{joined(a, ",")}\\r\\n\'","{b}"'),
    "zip of two folders": zipped({"a/left/data.csv": one_foot(LEFT), "a/right/data.csv": one_foot(RIGHT)}),
    "a row for each sensor": lines([["time", "side", "sensor", "value"], *READINGS]),
    "a row for each named sensor": lines(
        [["time", "name", "reading"], *((t, f"{s}_p{n}", v) for t, s, n, v in READINGS)]
    ),
    "one sensor after another": FRAME.melt("time").to_csv(index=False),
    "a line for each sensor": FRAME.T.to_csv(header=False),
    "a line for each sensor, and a setting": FRAME.T.to_csv(header=False) + "gain,1.5\n",
    "zip of two feet": zipped(FEET | {"walk/README.txt": "1\n" * 50, "__MACOSX/._left.csv": b"\0\5", "a.txt": "Hi"}),
    "zip of this folder": zipped({name.replace("walk", "."): text for name, text in FEET.items()} | {"./.hidden": ""}),
    "zip of one file": zipped({"walk.json": json.dumps(RECORDS)}),
}


def assert_is_the_walk(recording):
    assert list(recording.feet) == ["left", "right"]
    for foot, values in zip(recording.feet.values(), (LEFT, RIGHT), strict=True):
        np.testing.assert_allclose(foot.time_s, TIME, atol=1e-3)
        np.testing.assert_allclose(foot.values[:], values, atol=1e-4)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_walk(write, shape):
    assert_is_the_walk(read(write(SHAPES[shape])))


@pytest.mark.parametrize("shape", ["JSON, records", "JSON, indented", "JSON Lines", "JSON, packets"])
def test_records_are_streamed_past_the_limit_on_documents(write, monkeypatch, shape):
    for module, name, value in (
        (limits, "MAX_WHOLE_BYTES", 9000),
        (source, "HEAD_BYTES", 3001),
        (source, "BLOCK_BYTES", 997),
        (_json, "_SEARCHED_CHARACTERS", 1000),
        (_json, "_SEARCHED_RECORDS", 10),
    ):
        monkeypatch.setattr(module, name, value)
    assert len(SHAPES[shape]) > 9000
    assert b"".join(Source(write(SHAPES[shape])).blocks()).count(b"\n") == len(T) + 1
    with pytest.raises(ReadError, match="larger than the limit"):
        read(write(SHAPES["JSON, wrapped records"]))


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (json.dumps([{"pressure_kPa": {"Left": a[:2]}} for a in L]), "pressure_Left_1 [kPa]|pressure_Left_2 [kPa]"),
        (json.dumps({"data": [{"t": t, "acc": a[:3]} for t, a, _ in ROWS]}), "t|acc_x|acc_y|acc_z"),
        (json.dumps(L), "|||"),
        (matlab({"data1": LEFT}), "|||"),
        (matlab({"left": LEFT[:, :2].astype(np.int16)}), "left_1|left_2"),
        (cells("L,t", lambda t, a, b: f'"{a[:2]}",{t}'), "|t|L_1|L_2"),
        (lines([["ms", "channel", "force [N]"], *((20 * n // 2, n % 2, L[n // 2][n % 2]) for n in range(600))]), None),
    ],
    ids=["unit", "axes", "bare JSON", "bare matrix", "side", "plain columns keep their numbers", "two channels"],
)
def test_columns_get_telling_names(write, content, names):
    found = "|".join(sniff(Source(write(content)).head, ReadOptions()).names)
    assert found == (names or "ms|channel_0 [N]|channel_1 [N]")


def test_unfolding_keeps_a_devices_signature(write):
    text = cells("time,left_p1,tilt,right_p1", lambda t, a, b: f'{t},{a[0]},"[0, 1, 2]",{b[0]}')
    assert signature_of(Source(write(text)), ReadOptions()) == sniff(text.splitlines(), ReadOptions()).signature


@pytest.mark.parametrize(
    "text",
    [
        lines([["time", "packet", "p1", "p2"], *([t, n % 8, *a[:2]] for n, (t, a, _) in enumerate(ROWS))]),
        cells("time,p1", lambda t, a, b: f'"{round(1.7e12 + 1000 * t):,}",{a[0]}'),
        cells("p1", lambda t, a, b: f'"{a[0]:.2f}"'.replace(".", ",")),
        cells('{"rate": 50}\ntime,p1', lambda t, a, b: f"{t},{a[0]}"),
        cells("Walk 1", lambda t, a, b: joined(a, " ")),
        cells("", lambda t, a, b: f"10:00:{t:06.3f} -> heel:{a[0]},toe:{a[1]}"),
        "\n".join(lines(LEFT[first : first + 10]) for first in range(0, 300, 10)),
        lines(walk("pedar-99")[1][:20]),
        cells("time,p1,label", lambda t, a, b: f'{t},{a[0]},"0,1,0"'),
        lines([["time", "p1", "p2"], *([n, 10 * (n % 3), 5 * (n % 3)] for n in range(60))]),
        cells("time,position,p1", lambda t, a, b: f"{t},{'sitting' if t < 3 else 'standing'},{a[0]}"),
        lines(np.full((50, 60), 1234)) + "end 1234\n",
    ],
    ids=[
        "counter",
        "thousands",
        "decimal commas",
        "JSON above",
        "spaces",
        "log",
        "pages",
        "short and wide",
        "one-hot",
        "made up",
        "labels",
        "whole numbers",
    ],
)
def test_plain_tables_are_left_as_they_are(write, text):
    assert b"".join(Source(write(text)).blocks()).decode() == text


@pytest.mark.parametrize("marker", ["", "Frame {number}", "time: {time}"])
def test_a_grid_for_each_frame(write, marker):
    time_s, values = walk(6)
    grids = np.stack([values, values / 2], axis=2)
    text = "".join(marker.format(number=n, time=time_s[n]) + "\n" + lines(grid) for n, grid in enumerate(grids))
    foot = read(write(text), options=ReadOptions(rate_hz=None if "time" in marker else 50)).feet["unknown"]
    assert foot.values[:] == pytest.approx(grids.reshape(300, -1))


@pytest.mark.parametrize(
    "pattern", ["<{},{},{},{}>", "b'{},{},{},{}\\r\\n'", "({}, {}, {}, {})", "[10:00:01] {},{},{},{}"]
)
def test_marks_around_a_row_cost_no_value(write, pattern):
    text = "".join(pattern.format(*row) + "\n" for row in L)
    assert read(write(text), options=ReadOptions(rate_hz=50)).feet["unknown"].values[:] == pytest.approx(LEFT)


def test_a_row_for_each_cell_of_a_grid(write):
    rows = [[t, n // 2, n % 2, value] for t, a, _ in ROWS for n, value in enumerate(a)]
    assert read(write(lines([["time", "row", "col", "value"], *rows]))).feet["unknown"].values[:] == pytest.approx(LEFT)


def test_an_unnamed_matrix_on_its_side(write):
    found = Source(write(lines(np.column_stack([LEFT, RIGHT]).T))).head
    assert np.array([line.split("\t") for line in found], float) == pytest.approx(np.column_stack([LEFT, RIGHT]))


def test_a_lost_reading_shifts_no_other(write):
    rows = [[1000 * t + number, number, value] for t, side, number, value in READINGS if side == "left"]
    del rows[400]
    foot = read(write(lines([["ms", "sensor", "value"], *rows]))).feet["unknown"]
    assert foot.values[101:] == pytest.approx(LEFT[101:])


def test_feet_and_motion_on_clocks_of_their_own(write):
    tree = {
        "left": [{"time": t, "p": a} for t, a, _ in ROWS],
        "right": [{"time": t + 0.007, "p": b} for t, _, b in ROWS[:280]],
        "left_imu": {"time": (np.arange(600) / 100).tolist(), "acc": [[0, 0, 1]] * 600},
    }
    left, right = read(write(json.dumps(tree))).feet.values()
    assert right.time_s == pytest.approx(TIME[:280] + 0.007)
    assert (left.values[:] == pytest.approx(LEFT), left.imu.rate_hz) == (True, 100)


@pytest.mark.parametrize("rows", [300, 200])
def test_two_trials_are_not_two_feet(write, rows):
    recording = read(write(matlab({"trial1": LEFT, "trial2": RIGHT[:rows]})), options=ReadOptions(rate_hz=50))
    assert recording.feet["unknown"].values[:] == pytest.approx(LEFT)
    assert any("Left out: trial2" in note for note in recording.notes)


@pytest.mark.parametrize(
    ("text", "rows", "note"),
    [
        (
            json_lines(RECORDS[:99]) + '{"time": 1.98, "le\n' + json_lines(RECORDS[100:]),
            299,
            "1 record(s) were damaged",
        ),
        (json_lines(RECORDS[:99]) + '{"time": 1.98,\n' + json_lines(RECORDS[100:]), 299, "1 record(s) were damaged"),
        (json.dumps(RECORDS)[:-20], 299, "cut short"),
        (json.dumps(RECORDS, indent=2)[:-40], 299, "cut short"),
        (json_lines([*RECORDS[:9], {"time": T[9], "left": [1, 2]}, *RECORDS[10:]]), 299, "too few or too many values"),
    ],
    ids=["cut string", "cut object", "cut array", "cut indented array", "short list"],
)
def test_a_damaged_record_costs_one_row_and_is_counted(write, text, rows, note):
    recording = read(write(text))
    assert len(recording.feet["left"].time_s) == rows
    assert any(note in one for one in recording.notes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (json.dumps({"name": "app", "tags": ["a", "b"]}), "holds no series of numbers"),
        (json.dumps({"data": RECORDS}, indent=1)[:-500], "damaged or cut short at line"),
        (json.dumps(RECORDS).replace('"time": 1.0,', '"time" 1.0,'), "damaged or cut short at line 1"),
        ("[" * 100_000, "nested too deeply"),
        (json_lines({"time": n, "p": [1] * (2 + n % 9)} for n in range(99)), "differ in length"),
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "MATLAB 7.3"),
        (matlab({"left": LEFT})[:-99], "damaged or was cut short"),
        (matlab({"left": scipy.sparse.csc_matrix((10**8, 4))}), "more than the limit of 256 MiB"),
        (matlab({"who": "Ann"}), "holds no series of numbers"),
        (zipped({"notes.txt": "Hello"}), "holds no recording"),
        (zipped({f"{n}.csv": one_foot(LEFT) for n in range(9)}), "more than 8 tables"),
        (zipped({f"{n}.png": "" for n in range(201)}), "limit of 200 files"),
        (zipped({"a.csv": samples.own_csv(), "b.csv": samples.own_csv()}), "not one session"),
        (zipped({"a.csv": b"\n" * (40 << 20)}), "unpacks to more than"),
        (zipped(FEET | {"walk/right.csv": ""}), "right.csv: The file is empty"),
        (zipped({"inner.zip": zipped(FEET)}), "holds another one"),
        (zipped(FEET)[:300] + bytes(9) + zipped(FEET)[309:], "zip archive is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_the_error_names_the_cause(write, content, cause):
    with pytest.raises(ReadError, match=cause):
        read(write(content))


def test_a_large_matlab_file_is_refused_before_it_is_unpacked(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_MATLAB_BYTES", 1 << 20)
    with pytest.raises(ReadError, match="limit of 1 MiB"):
        read(write(matlab({"zeros": np.zeros((200_000, 1))}, do_compression=True)))


@pytest.mark.slow
def test_many_matlab_records_are_packed_into_arrays(write):
    time_s, left = walk(4, seconds=24)
    records = [{"t": t, "left": {"p": a}, "activity": "ramp"} for t, a in zip(time_s, left, strict=True)]
    records[7]["left"] = {"p": []}
    content = matlab({"frames": records})
    assert _matlab._load(bytearray(content))["frames"]["left"]["p"].shape == left.shape
    recording = read(write(content))
    assert recording.feet["left"].values[:] == pytest.approx(np.delete(left, 7, axis=0))
    assert [one.label for one in recording.labels] == ["ramp"]


def test_of_too_many_labels_the_longest_are_kept(write, monkeypatch):
    monkeypatch.setattr(limits, "MAX_LABELS", 2)
    recording = read(write(cells("time,p1,label", lambda t, a, b: f"{t},{a[0]},take {'abbccc'[int(t)]}")))
    assert [one.label[-1] for one in recording.labels] == ["b", "c"]
    assert "“label” has 3 different labels; the 2 longest were kept." in recording.notes


def test_a_zip_is_one_session_beside_other_files(write, tmp_path):
    files = [Named(write(zipped(FEET), "a"), "walk.zip"), Named(write(one_foot(LEFT), "b"), "walk_left.csv")]
    first, second = read_all(files, ReadOptions(), tmp_path)
    assert (first.files, second.files) == (files[:1], files[1:])
    assert_is_the_walk(first.result)


def test_roles_reach_only_the_tables_that_the_preview_stands_for(write):
    motion = lines([["time", "left_acc_x", "left_acc_y", "left_acc_z"], *([t, 0, 0, 1] for t in T)])
    path = write(zipped({"a_imu.csv": motion, **FEET}))
    assert Source(path).head[0] == "time,p1,p2,p3,p4"
    left, right = read(path, options=ReadOptions(roles={2: "ignore"})).feet.values()
    assert (left.channels, right.channels, left.imu.rate_hz) == (("p2", "p3", "p4"), ("p2", "p3", "p4"), 50)


def test_an_uploaded_zip_is_kept_and_read_again(store):
    content = zipped(FEET)
    job = jobs.begin_upload(store, "ann", [("walk.zip", len(content))])
    jobs.add_slice(store, job.id, 0, 0, io.BytesIO(content))
    jobs.finish_upload(store, job.id)
    worker.work(store)
    (session_id,) = jobs.get(store, job.id).sessions
    session = sessions.get(store, session_id)
    assert (list(session.files), session.original(0).read_bytes(), session.steps) == (["walk.zip"], content, 10)
    again = jobs.reread(store, "ann", session, ReadOptions(rate_hz=25))
    worker.work(store)
    assert jobs.get(store, again.id).errors == []
    assert sessions.get(store, session_id).duration_s == pytest.approx(2 * TIME[-1])


@pytest.mark.slow
@pytest.mark.parametrize("shape", [name for name in SHAPES if "MATLAB" not in name][::3] + ["MATLAB, a struct"])
def test_damage_gives_a_table_or_a_clear_error(write, shape):
    content = SHAPES[shape] if isinstance(SHAPES[shape], bytes) else SHAPES[shape].encode()
    for seed in range(6):
        try:
            assert read(write(damaged(content, random.Random(seed)))).duration_s > 0
        except ReadError as error:
            assert str(error).endswith(".")


def test_cases(cases):
    for name, rows, columns in (
        ("json_pretty.json", 500, 8),
        ("matlab_matrix.mat", 1100, 7),
        ("matrix_in_cell_beside_pose.csv", 220, 13 + 48),
        ("rows_in_quotes.csv", 1100, 9),
    ):
        dialect = sniff(Source(cases / name).head, ReadOptions())
        assert (len(dialect.rows), len(dialect.names)) == (rows, columns)
