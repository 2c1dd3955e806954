"""Backups that are damaged, and restoring over a store that is."""

import gzip
import io
import os
import random
import tarfile
from functools import partial

import pytest

from footfall.errors import FootfallError
from footfall.store import Store, backup
from footfall.store.records import accounts, audit, sessions, trash
from tests.promises.test_stored_data import HERE as RELEASED
from tests.support import clinic, killing, samples
from tests.support.killing import run_killed
from tests.support.serving import footfall

pytestmark = pytest.mark.slow


def refused(store, path, content):
    path.write_bytes(content)
    before = clinic.contents(store.root)
    with pytest.raises(FootfallError, match="damaged"):
        backup.restore_into(store.root, path, replace=True)
    return clinic.contents(store.root) == before


def flipped(content, place):
    return content[:place] + bytes([content[place] ^ 4]) + content[place + 1 :]


def zeroed(content, place, length=512):
    return content[:place] + bytes(length) + content[place + length :]


def members(content):
    with tarfile.open(fileobj=io.BytesIO(content)) as tar:
        return tar.getmembers()


def test_a_flipped_bit_in_any_member_is_refused(in_use, archive):
    content, chance = archive.read_bytes(), random.Random(1)
    for member in members(content):
        assert refused(in_use, archive, flipped(content, member.offset_data + chance.randrange(member.size)))


def test_zeroed_headers_and_cut_archives_are_refused(in_use, archive):
    content = archive.read_bytes()
    for member in members(content)[::5]:
        assert refused(in_use, archive, zeroed(content, member.offset, 2048))
        assert refused(in_use, archive, content[: member.offset_data + member.size // 2])


@pytest.mark.parametrize("released", [False, True])
def test_a_flipped_bit_in_a_compressed_archive_is_refused(in_use, archive, released):
    content = (RELEASED / "backup-1.tar.gz").read_bytes() if released else gzip.compress(archive.read_bytes())
    for place in [*random.Random(2).sample(range(100, len(content) - 20), 12), len(content) - 6]:
        assert refused(in_use, archive, flipped(content, place))


def test_a_plain_archive_of_the_first_release_is_checked_against_itself(in_use, archive, tmp_path):
    content = gzip.decompress((RELEASED / "backup-1.tar.gz").read_bytes())
    archive.write_bytes(content)
    assert backup.restore_into(Store(tmp_path / "new").root, archive).sessions == 2
    for member in members(content):
        if member.name.endswith(("original-0", "left-values.bin", "left-time.bin", "left-signal-load.bin", ".json")):
            sectors = range(member.offset_data + 512, member.offset_data + member.size, 512)
            place = next(place for place in sectors if any(content[place : place + 512]))
            assert refused(in_use, archive, zeroed(content, place)), member.name
    assert refused(in_use, archive, content[: members(content)[-1].offset])


def test_the_command_refuses_a_damaged_archive_and_a_foreign_one(in_use, archive, data, tmp_path):
    assert "--replace" in footfall(data, "restore", archive).stderr
    archive.write_bytes(zeroed(archive.read_bytes(), members(archive.read_bytes())[5].offset_data, 4096))
    done = footfall(data, "restore", archive, "--replace")
    assert done.returncode == 2 and done.stderr.startswith("The backup is damaged or incomplete; nothing was changed.")
    assert "check --repair --from" in done.stderr
    with tarfile.open(tmp_path / "escape.tar", "w") as tar:
        tar.add(archive, "../outside")
    with pytest.raises(FootfallError, match="no part of"):
        backup.restore_into(in_use.root, tmp_path / "escape.tar", replace=True)


def test_a_backup_replaces_only_a_backup(in_use, archive, write):
    assert backup.back_up_to_file(in_use.root, archive).sessions == 2
    for path in (write("time,p1\n"), in_use.root / "footfall.sqlite3"):
        with pytest.raises(FootfallError, match="not a Footfall backup"):
            backup.back_up_to_file(in_use.root, path)


@pytest.mark.parametrize("damaged", [False, True])
def test_replacing_keeps_later_sessions_and_withdrawn_access_stays_so(in_use, archive, data, write, damaged):
    before = clinic.as_users_see_it(data)
    trash.erase(in_use, "session", "one")
    samples.add_to_store(in_use, write(samples.pedar()), "later")
    accounts.remove_user(in_use, "ann")
    accounts.revoke_device(in_use, "shoe")
    audit.record(in_use, "bob", "export", "session two")
    if damaged:
        (data / "footfall.sqlite3").write_bytes(os.urandom(9000))
    done = footfall(data, "restore", archive, "--replace")
    assert done.returncode == 0 and "withdrawn after the backup: ann" in done.stdout and ": shoe" in done.stdout
    assert clinic.as_users_see_it(data) == (*before[:3], ([], []))
    assert [entry[2] for entry in audit.entries(in_use)] == ["view", *["export"] * (not damaged), "restore"]
    assert sessions.find(in_use, "later") is None
    trash.bring_back(in_use, "session", "later")
    assert sessions.get(in_use, "later").original(0).read_text() == samples.pedar()


def test_a_changed_password_and_a_new_token_outlive_a_restore(in_use, archive):
    accounts.set_password(in_use, "ann", "a newer password")
    accounts.revoke_device(in_use, "shoe")
    token = accounts.add_device(in_use, "shoe")
    backup.restore_into(in_use.root, archive, replace=True)
    assert accounts.log_in(in_use, "ann", "a newer password", "here") and accounts.device_for(in_use, token) == "shoe"


@pytest.mark.parametrize("moment", [1, 3, 5, 8, 20, 45])
def test_a_killed_restore_leaves_the_old_or_the_new(in_use, archive, data, moment):
    new = clinic.as_users_see_it(data)
    trash.erase(in_use, "session", "one")
    old = clinic.as_users_see_it(data)
    run_killed(data, partial(killing.restore, archive=archive), moment)
    in_use.clear_abandoned()
    assert clinic.as_users_see_it(data) in (old, new)
    assert set(in_use.sessions.iterdir()) == {one.folder for one in sessions.search(in_use)}
