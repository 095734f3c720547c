"""The two promises, held to the files that the first release read and wrote.

Never refresh release-1/: it stands for what users have on their disks.
"""

import json
import os
import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest

import retroplot
from retroplot.cli import main

RELEASE = Path(__file__).with_name("release-1")


def test_a_program_written_against_it_gives_the_same_results():
    runpy.run_path(RELEASE / "script.py")
    now, then = (json.loads((folder / "script.json").read_text()) for folder in (Path(), RELEASE))
    assert now.keys() == then.keys()
    for name, value in then.items():
        if np.asarray(value).dtype.kind == "f":
            np.testing.assert_allclose(now[name], value, rtol=1e-9, err_msg=name)
        else:
            assert now[name] == value, name


def test_its_names_and_options_are_all_still_there():
    offered = json.loads((RELEASE / "names.json").read_text())
    assert set(offered.pop("retroplot")) <= set(retroplot.__all__)
    assert set(offered.pop("legacy")) <= set(retroplot.legacy.__all__)
    for command, options in offered.items():
        parameters = main.get_command(None, command).params
        assert set(options) <= {name for p in parameters for name in p.opts + p.secondary_opts}


@pytest.mark.parametrize("deck", ["survey", "lattice", "calls"])
def test_its_decks_give_the_same_files_in_the_folders_that_it_wrote(cli, deck):
    shutil.copytree(RELEASE / f"{deck}-out", "out")
    assert not cli("run", RELEASE / f"{deck}.deck", "-o", "out").stderr
    for then in (RELEASE / f"{deck}-out").iterdir():
        now = Path("out", then.name)
        if then.suffix == ".csv":
            np.testing.assert_allclose(*(np.genfromtxt(p, delimiter=",")[1:] for p in (now, then)))
        elif then.suffix != ".html":
            assert now.read_bytes() == then.read_bytes(), then.name


def test_its_stale_files_are_removed(cli):
    shutil.copytree(RELEASE / "survey-out", "out")
    cli("run", RELEASE / "lattice.deck", "-o", "out")
    assert sorted(path.name for path in Path("out").iterdir()) == ["index.html", "punch.deck"]


@pytest.mark.parametrize(
    ("deck", "name"),
    [
        ("survey", "listing.txt"),
        ("survey", "frame-001.svg"),
        ("survey", "grid-001.csv"),
        ("lattice", "punch.deck"),
    ],
)
def test_a_file_changed_in_one_of_its_folders_is_kept(cli, deck, name):
    shutil.copytree(RELEASE / f"{deck}-out", "out")
    with Path("out", name).open("ab") as file:
        file.write(b"a note\n")
    if name.endswith(".csv"):  # only its time can tell
        os.utime(Path("out", name), (0, Path("out/index.html").stat().st_mtime + 60))
    else:
        os.utime(Path("out", name), (0, 0))
    assert "has been changed" in cli("run", RELEASE / f"{deck}.deck", "-o", "out", status=1).stderr


@pytest.mark.parametrize("medium", ["text", "ascii", "ebcdic", "binary", "cbn", "h80"])
def test_the_cards_that_it_punched_read_back(cli, medium):
    result = cli(
        "read", RELEASE / f"cards.{medium}", "--format", "(A6,I4,F8.2)", "--names", "a,b,c"
    )
    assert result.stdout == (RELEASE / "cards.csv").read_text()


def test_its_layout_reads_as_it_did(cli):
    result = cli("read", RELEASE / "bores.deck", "--layout", RELEASE / "bores.layout")
    assert result.stdout == (RELEASE / "bores.json").read_text()
