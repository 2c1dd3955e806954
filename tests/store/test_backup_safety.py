"""A backup never costs a good one, and a restore never costs a sound file. The commands run as real processes."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from functools import partial

import pytest
from click.testing import CliRunner

from footfall.cli import main
from footfall.errors import FootfallError
from footfall.formats import ReadOptions
from footfall.legacy.storage import back_up
from footfall.store import Store, backup, worker
from footfall.store.backup import _archive
from footfall.store.records import patients, profiles, sessions, trash
from footfall.store.repair.checking import problems
from footfall.store.streaming import streams
from tests.promises.test_stored_data import HERE as RELEASED
from tests.promises.test_stored_data import VISIT, unpack_data_folder
from tests.support import clinic, killing, samples
from tests.support.killing import run_killed
from tests.support.serving import ROOT, Server, environment, footfall

pytestmark = pytest.mark.slow


def run(*words):
    return CliRunner().invoke(main, list(map(str, words)), catch_exceptions=False)


def flip_a_bit(path):
    content = path.read_bytes()
    path.write_bytes(content[:900] + bytes([content[900] ^ 1]) + content[901:])


def files_holding(content, *folders):
    return [path for folder in folders for path, held in clinic.contents(folder).items() if content in held]


each_harm = pytest.mark.parametrize("harm", [flip_a_bit, os.unlink], ids=["damaged", "removed"])


@pytest.mark.parametrize("is_mount_point", [False, True])
def test_no_data_folder_is_refused_and_no_reading_command_makes_one(archive, vault, tmp_path, is_mount_point):
    good, absent = clinic.contents(vault), tmp_path / "unmounted"
    if is_mount_point:
        absent.mkdir()
    refused = footfall(absent, "backup", archive)
    assert refused.returncode == 2 and "no data folder" in refused.stderr
    runner = CliRunner(env={"FOOTFALL_DATA_DIR": str(absent)})
    for words in (["backup", str(vault), "--keep", "1"], ["check"], ["check", "--repair"], ["user", "remove", "ann"]):
        assert runner.invoke(main, words).exit_code == 2
    for words in (["audit"], ["user", "list"], ["device", "list"], ["profile", "list"]):
        listed = runner.invoke(main, words)
        assert (listed.exit_code, listed.stdout) == (0, "") and "no data folder" in listed.stderr
    assert runner.invoke(main, ["verify", str(archive)]).exit_code == 0
    assert clinic.contents(vault) == good and absent.exists() == is_mount_point and not list(absent.glob("*"))


def test_a_new_empty_store_does_not_displace_the_backups_of_the_real_one(archive, vault, tmp_path):
    run("backup", vault, "--keep", 1)
    good, empty = clinic.contents(vault), Store(tmp_path / "made by a server on an unmounted disk")
    for words in ([archive], [vault, "--keep", 1]):
        refused = footfall(empty.root, "backup", *words)
        assert refused.returncode == 2 and "another data folder" in refused.stderr
    assert clinic.contents(vault) == good


@each_harm
def test_a_damaged_original_leaves_the_earlier_archive_and_is_mended_from_it(in_use, archive, data, vault, write, harm):
    good = archive.read_bytes()
    samples.add_to_store(in_use, write(samples.pedar()), "later")
    harm(sessions.get(in_use, "one").original(0))
    failed = footfall(data, "backup", archive)
    assert failed.returncode == 1 and "Session one: its original files" in failed.stderr
    with pytest.raises(FootfallError, match="Session one"):
        back_up(in_use, archive)
    (incomplete,) = vault.glob("all.incomplete-*.tar")
    assert archive.read_bytes() == good and samples.pedar().encode() in incomplete.read_bytes()
    assert run("verify", incomplete).exit_code == 1
    assert footfall(data, "check", "--repair", "--from", archive).returncode == 0
    assert sessions.get(in_use, "one").original(0).read_bytes() == clinic.ORIGINALS["one"]
    assert sessions.find(in_use, "later") and run("backup", archive).exit_code == 0
    assert list(vault.iterdir()) == [archive]


@pytest.mark.parametrize("loss", ["set aside by a repair", "gone with its index"])
def test_a_session_that_the_index_has_forgotten_keeps_its_archive(in_use, archive, data, loss):
    good, before, folder = archive.read_bytes(), clinic.as_users_see_it(data), sessions.get(in_use, "one").folder
    if loss == "set aside by a repair":
        flip_a_bit(folder / "original-0")
        flip_a_bit(folder / "left-values.bin")
    else:
        shutil.rmtree(folder)
        (data / "footfall.sqlite3").unlink()
    assert run("check", "--repair").exit_code == 0 and sessions.find(in_use, "one") is None
    failed = run("backup", archive)
    assert failed.exit_code == 1 and "now lost (one)" in failed.stderr and archive.read_bytes() == good
    assert run("check", "--repair", "--from", archive).exit_code == 0 and clinic.as_users_see_it(data) == before


def test_an_original_without_a_checksum_is_held_against_the_earlier_archive(data, vault):
    unpack_data_folder(data)
    archive, original = shutil.copy(RELEASED / "backup-1.tar.gz", vault), sessions.get(Store(data), VISIT).original(0)
    sound = original.read_bytes()
    flip_a_bit(original)
    assert run("backup", archive).exit_code == 1
    assert "set-aside" in run("check", "--repair", "--from", archive).stdout and original.read_bytes() == sound
    assert run("backup", archive).exit_code == 0


def test_what_was_erased_leaves_the_backup_and_no_repair_brings_it_back(in_use, archive, vault):
    trash.erase(in_use, "patient", sessions.get(in_use, "one").patient_id)
    trash.erase(in_use, "session", "two")
    assert run("check", "--repair", "--from", archive).exit_code == 0 and not sessions.search(in_use)
    assert run("backup", archive).exit_code == 0 and not files_holding(b"Zebedee", vault)


@each_harm
@pytest.mark.parametrize("name", ["original-0", "left-values.bin"])
def test_restoring_an_incomplete_archive_keeps_the_sound_files(in_use, data, vault, tmp_path, harm, name):
    before, spoilt = clinic.as_users_see_it(data), Store(shutil.copytree(data, tmp_path / "spoilt"))
    harm(sessions.get(spoilt, "one").folder / name)
    assert backup.back_up_to_file(spoilt.root, vault / "all.tar").faults
    done = footfall(data, "restore", "--replace", *vault.iterdir())
    assert done.returncode == 0 and "Session one keeps files of the data folder" in done.stdout
    assert clinic.as_users_see_it(data) == before and problems(in_use) == []
    elsewhere = CliRunner(env={"FOOTFALL_DATA_DIR": str(tmp_path / "new")}).invoke(
        main, ["restore", *map(str, vault.iterdir())]
    )
    assert elsewhere.exit_code == (1 if name == "original-0" else 0)  # samples are read again from the original


def test_a_stream_that_grew_after_the_backup_keeps_its_rows(in_use, vault):
    stream_id = streams.id_for("shoe", "a")
    streams.stop(in_use, stream_id, state="silent")
    worker.work(in_use)
    backup.back_up_to_file(in_use.root, vault / "short.tar")
    shutil.copy(vault / "short.tar", vault / "replaced.tar")
    streams.add_batch(in_use, "shoe", "a", clinic.Batch.from_dict({"seq": 1, "rows": clinic.stream_rows(300, 600)}))
    streams.stop(in_use, stream_id)
    worker.work(in_use)
    backup.back_up_to_file(in_use.root, vault / "replaced.tar")
    backup.restore_into(in_use.root, vault / "short.tar", replace=True)
    assert sessions.get(in_use, stream_id).duration_s == pytest.approx(11.98) and problems(in_use) == []


def test_what_was_deleted_long_ago_gets_its_days_anew(in_use, data, vault, tmp_path):
    long_ago = (datetime.now(UTC) - timedelta(days=45)).isoformat()
    with in_use.write() as index:
        index.execute("UPDATE sessions SET deleted = ? WHERE id = 'two'", (long_ago,))
        index.execute("UPDATE patients SET deleted = ? WHERE code = 'P-1'", (long_ago,))
    backup.back_up_to_file(in_use.root, vault / "all.tar")
    done = footfall(tmp_path / "new", "restore", vault / "all.tar")
    assert "30 days anew: 1 session" in done.stdout and "30 days anew: 1 patient" in done.stdout
    with Server(tmp_path / "new"):
        deleted = trash.contents(Store(tmp_path / "new"))
    assert [(item.erased_at - datetime.now(UTC)).days for item in deleted] == [29, 29]


def test_a_later_patient_with_a_code_of_the_backup_is_kept_and_so_are_later_profiles(in_use, archive, data, write):
    trash.erase(in_use, "patient", sessions.get(in_use, "one").patient_id)
    later = patients.save(in_use, patients.Patient("p-1", "Yolanda", goals=(("cadence_spm", 100),)))
    samples.add_to_store(in_use, write(samples.pedar()), "later")
    sessions.save_details(in_use, sessions.Seen("later", 1), name="Hers", day="", notes="", patient_id=later.id)
    profiles.save(in_use, "other", "Sock", ReadOptions(rate_hz=25))
    done = footfall(data, "restore", archive, "--replace")
    assert done.returncode == 0
    assert all(words in done.stdout for words in ("is now p-1 (later)", "days: 1 patient", "does not have them: Sock"))
    trash.bring_back(in_use, "patient", later.id)
    trash.bring_back(in_use, "session", "later")
    (kept,) = patients.search(in_use, "(later) yolanda")
    assert (kept.goals, kept.visits) == (later.goals, 1) and profiles.find(in_use, "other")[0] == "Sock"
    assert patients.get(in_use, sessions.get(in_use, "one").patient_id).title == "P-1 · Zebedee"


def fill(disk):
    with suppress(OSError), (disk / "filler").open("ab", 0) as file:
        while file.write(bytes(1 << 16)):
            pass


@pytest.mark.parametrize("state", ["full", "full, in format 1", "read-only"])
def test_a_data_disk_that_takes_no_byte_is_backed_up(filled, small_disk, vault, state):
    data = small_disk / "data"
    unpack_data_folder(data) if "format 1" in state else shutil.copytree(filled, data)
    subprocess.run(["mount", "-o", "remount,ro", small_disk], check=True) if state == "read-only" else fill(small_disk)
    done = footfall(data, "backup", vault / "all.tar")
    assert done.returncode == 0, done.stderr
    assert run("verify", vault / "all.tar").stdout.startswith("The backup is sound: 2 sessions")


def test_a_full_backup_disk_costs_no_archive(in_use, data, small_disk):
    run("backup", small_disk, "--keep", 1)
    fill(small_disk)
    before = sorted(small_disk.iterdir())
    failed = footfall(data, "backup", small_disk, "--keep", 1)
    assert failed.returncode == 2 and "its disk is full" in failed.stderr and ".footfall" not in failed.stderr
    assert sorted(small_disk.iterdir()) == before


@pytest.mark.parametrize("edit", [killing.edit_the_patient, killing.assign_a_session])
def test_erasing_sweeps_what_a_killed_edit_left(filled, tmp_path, edit):
    """Killed as a copy is about to get its name, and just after."""
    for is_named in (False, True):
        store = Store(shutil.copytree(filled, tmp_path / f"data-{is_named}"))
        assert run_killed(store.root, partial(killing.die_naming_a_copy, edit=edit, is_named=is_named), 0)
        trash.erase(store, "patient", sessions.get(store, "one").patient_id)
        assert not files_holding(b"Zebedee", store.root) and sessions.find(store, "two")


def test_erasing_sweeps_what_a_killed_backup_left(in_use, data, vault):
    code = "import os, sys; from footfall.cli import main; os.fsync = lambda _: os.kill(os.getpid(), 9); main()"
    killed = subprocess.run([sys.executable, "-c", code, "backup", vault / "all.tar"], env=environment(data))
    assert killed.returncode == -signal.SIGKILL and files_holding(b"Zebedee", vault)
    trash.erase(in_use, "patient", sessions.get(in_use, "one").patient_id)
    assert not files_holding(b"Zebedee", data) and not list(vault.iterdir())


def test_a_session_that_is_erased_during_a_backup_is_no_damage(in_use, vault, monkeypatch):
    pack = _archive.pack

    def erase_first(*given, **more):
        monkeypatch.setattr(_archive, "pack", pack)
        trash.erase(in_use, "session", "one")
        pack(*given, **more)

    monkeypatch.setattr(_archive, "pack", erase_first)
    assert backup.back_up_to_file(in_use.root, vault / "all.tar").sessions == 1


def test_an_archive_that_does_not_read_back_takes_no_place(in_use, archive, vault, monkeypatch):
    pack, good = _archive.pack, clinic.contents(vault)
    monkeypatch.setattr(_archive, "pack", lambda *given, **more: (pack(*given, **more), flip_a_bit(given[2])))
    for words in ([archive], [vault, "--keep", 1]):
        assert "did not read back" in run("backup", *words).stderr and clinic.contents(vault) == good


def test_rotation_removes_only_its_own_oldest_archives(in_use, archive, data, vault, tmp_path, write):
    other = Store(tmp_path / "other clinic")
    samples.add_to_store(other, write(samples.pedar()), "theirs")
    backup.back_up_to_file(other.root, vault / "footfall-2001-01-01T000000Z.tar")
    (vault / "footfall-2002-01-01T000000Z.tar").write_text("not an archive")
    others = set(vault.iterdir())
    earlier = [shutil.copy(archive, vault / f"footfall-{year}-01-01T000000Z.tar") for year in (2003, 2004, 2999)]
    done = footfall(data, "backup", vault, "--keep", 2)
    assert done.returncode == 0 and "another data folder" in done.stdout
    (new,) = set(vault.iterdir()) - others - set(earlier)
    assert set(vault.iterdir()) == others | {*earlier[1:], new} and footfall(data, "verify", new).returncode == 0
    flip_a_bit(sessions.get(in_use, "one").original(0))
    assert run("backup", vault, "--keep", 1).exit_code == 1 and set(vault.iterdir()) > others | {*earlier[1:], new}


def test_a_backup_goes_only_where_it_can_be_meant_to(in_use, vault):
    for words, cause in (([vault / "all.tar"], "takes a folder"), ([vault / "unmounted" / "footfall"], "no folder")):
        assert cause in run("backup", *words, "--keep", 3).stderr and not list(vault.iterdir())
    assert run("backup", vault / "new", "--keep", 3).exit_code == 0 and len(list(vault.glob("new/*"))) == 1


@pytest.mark.parametrize("name", ["backup-1.tar.gz", "backup-2.tar.gz"])
def test_verifying_finds_a_flipped_bit_and_writes_nothing(vault, data, name):
    archive = shutil.copy(RELEASED / name, vault / name)
    assert run("verify", archive).exit_code == 0
    flip_a_bit(archive)
    assert run("verify", archive).exit_code == 2 and not data.exists()


def test_the_manuals_units_pass_systemds_own_check(tmp_path, unavailable):
    if not shutil.which("systemd-analyze"):
        (unavailable if sys.platform == "linux" else pytest.skip)("systemd-analyze is not installed.")
    manual = (ROOT / "docs" / "deploying.md").read_text(encoding="utf-8")
    units = dict(re.findall(r"`/etc/systemd/system/([\w.-]+)`.*?```ini\n(.*?)```", manual, re.DOTALL))
    for name, text in units.items():
        (tmp_path / name).write_text(text.replace("/opt/footfall/bin/footfall", sys.executable))
    done = subprocess.run(["systemd-analyze", "verify", *(tmp_path / name for name in units)], capture_output=True)
    assert len(units) == 3 and done.returncode == 0 and b"footfall" not in done.stderr
