"""An earlier commit's files, taken out of git's history. They run with today's packages."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

RELEASE = "0529bf8"
ROOT = Path(__file__).resolve().parents[2]


class MissingCommit(Exception):
    pass


def full_name(commit):
    found = subprocess.run(
        ["git", "-C", ROOT, "rev-parse", "--verify", "--quiet", f"{commit}^{{commit}}"], capture_output=True, text=True
    )
    if found.returncode:
        raise MissingCommit(
            f"Git's history in {ROOT} does not have the commit {commit}, which is needed to run that release. "
            "Work in a full clone, or deepen this one with “git fetch --unshallow”."
        )
    return found.stdout.strip()


def folder_of(commit):
    """A temporary folder of this user's for one commit. It is kept between runs, and can be deleted at any time."""
    home = Path(tempfile.gettempdir()) / f"reliefcert-releases-{os.getuid()}"
    home.mkdir(mode=0o700, exist_ok=True)
    if home.is_symlink() or home.stat().st_uid != os.getuid():
        raise PermissionError(f"{home} belongs to another user, so no code is run from it.")
    folder = home / full_name(commit)
    folder.mkdir(exist_ok=True)
    return folder


def tree_of(commit=RELEASE):
    tree = folder_of(commit) / "tree"
    if tree.exists():
        return tree
    unpacked = Path(tempfile.mkdtemp(dir=tree.parent))
    archive = subprocess.run(["git", "-C", ROOT, "archive", full_name(commit)], capture_output=True, check=True)
    subprocess.run(["tar", "-x", "-C", unpacked], input=archive.stdout, check=True)
    try:
        unpacked.rename(tree)  # All at once, so that no other process sees half a tree.
    except OSError:
        shutil.rmtree(unpacked)
        if not tree.exists():
            raise
    return tree
