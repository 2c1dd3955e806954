"""``footfall profile``."""

from __future__ import annotations

import click

from footfall.cli.data import operator
from footfall.store import Store, _profile_list, audit, profiles


@click.group()
def profile() -> None:
    """Manage the device profiles, which read files with known columns without asking."""


@profile.command("list")
def list_profiles() -> None:
    """Print each profile's key, its name, and what it sets."""
    for one in _profile_list.all_profiles(Store()):
        click.echo("\t".join((one.signature, one.name, one.says)))


@profile.command()
@click.argument("name")
@click.argument("new_name")
def rename(name: str, new_name: str) -> None:
    """Rename the profile with the name or key NAME."""
    _profile_list.rename(store := Store(), _profile_list.signature_named(store, name), new_name)
    audit.record(store, operator(), "change", "a device profile")


@profile.command()
@click.argument("name")
def delete(name: str) -> None:
    """Delete the profile with the name or key NAME. No stored session changes."""
    profiles.forget(store := Store(), _profile_list.signature_named(store, name))
    audit.record(store, operator(), "delete", "a device profile")
