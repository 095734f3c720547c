"""Nothing is lost: we replace and delete only what we wrote, and only as we wrote it."""

import errno
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import retroplot
from retroplot import RetroplotError, RetroplotWarning
from retroplot.files.ownership import OutputFolder
from tests.places import posix, written

COMMAND = [sys.executable, "-m", "retroplot"]
PAGE = b'<!doctype html>\n<meta charset="utf-8">\n%d</html>\n'
NAMES = ["frame-001.svg", "frame-002.svg", "listing.txt", "punch.deck"]
ANY_NAME = st.sampled_from([*NAMES, "index.html", "notes.txt"])
STEPS = st.one_of(
    st.tuples(st.just("run"), st.sets(st.sampled_from(NAMES)), st.none() | st.integers(1, 9)),
    st.tuples(st.sampled_from(["write", "append", "delete"]), ANY_NAME),
    st.tuples(st.just("rename"), ANY_NAME, ANY_NAME),
)


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def failing_at(count):
    """A rename that fails once, as on a full disk."""
    real, calls = Path.replace, iter(range(1, 1000))

    def replace(path, target):
        if next(calls) == count:
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(path, target)

    return mock.patch.object(Path, "replace", replace)


@settings(max_examples=300)
@given(st.lists(STEPS, max_size=10))
def test_no_byte_that_we_did_not_write_is_ever_gone(steps):
    with tempfile.TemporaryDirectory() as name, warnings.catch_warnings(action="ignore"):
        folder = Path(name)
        for number, (action, *arguments) in enumerate(steps):
            path, before = folder / str(arguments[0]), contents(folder)
            if action == "run":
                files = {name: b"ours %s %d" % (name.encode(), number) for name in arguments[0]}
                try:
                    with failing_at(arguments[1]):
                        OutputFolder(folder).publish(sorted(files.items()), PAGE % number)
                except RetroplotError:
                    assert contents(folder) == before
                else:
                    theirs = {name: held for name, held in before.items() if b"theirs" in held}
                    assert contents(folder).items() >= theirs.items() | files.items()
            elif action == "delete":
                path.unlink(missing_ok=True)
            elif action == "rename" and path.exists():
                path.replace(folder / arguments[1])
            else:
                path.write_bytes(before.get(path.name, b"") * (action == "append") + b"theirs")


@pytest.mark.parametrize("name", ["listing.txt", "grid-001.csv", "frame-001.svg", "index.html"])
@pytest.mark.parametrize("was_ours", [False, True])
def test_a_file_of_the_user_s_stops_the_run(cli, name, was_ours):
    cli("demo", "-o", "out") if was_ours else Path("out").mkdir()
    with Path("out", name).open("ab") as file:
        file.write(b"a note")
    before = contents("out")
    assert f"{name} {'has been changed' if was_ours else 'is not'}" in (
        cli("demo", "-o", "out", status=1).stderr
    )
    assert contents("out") == before


def test_a_changed_file_is_not_removed_as_stale():
    retroplot.run("decks/ecogrid.deck").save("out")
    written(["mine"], "out/punch.deck")
    with pytest.warns(RetroplotWarning, match="punch.deck is left"):
        retroplot.run("decks/hilo.deck").save("out")
    retroplot.run("decks/pursuit.deck").save("out")
    assert sorted(contents("out")) == ["frame-001.svg", "index.html", "listing.txt", "punch.deck"]


@pytest.mark.parametrize("keep", ["out/punch.deck", Path("out/punch.deck"), ["out/punch.deck"]])
def test_a_kept_file_is_not_removed_as_stale(keep):
    retroplot.run("decks/ecogrid.deck").save("out")
    retroplot.run("decks/hilo.deck").save("out", keep=keep)
    assert "punch.deck" in contents("out")


def test_a_manifest_can_name_nothing_outside_its_folder():
    Path("out").mkdir()
    written(["mine"], "precious.txt")
    manifest = '<meta name="retroplot-files" content="../precious.txt">'
    Path("out/index.html").write_bytes(f"{manifest}\n</html>\n".encode())
    retroplot.run("decks/ecogrid.deck").save("out")
    assert Path("precious.txt").exists()


@posix
def test_a_link_is_the_user_s_and_files_get_ordinary_permissions(cli):
    cli("run", "decks/ecogrid.deck", "-o", "out")
    assert Path("out/punch.deck").stat().st_mode == Path(written([], "plain")).stat().st_mode
    Path("out/punch.deck").chmod(0o600)
    cli("run", "decks/ecogrid.deck", "-o", "out")
    assert Path("out/punch.deck").stat().st_mode & 0o777 == 0o600
    Path("out/punch.deck").replace("cards")
    Path("out/punch.deck").symlink_to("../cards")
    cli("run", "decks/hilo.deck", "-o", "out")
    assert Path("out/punch.deck").is_symlink()


@pytest.mark.parametrize("command", ["grid -", "read - --format (A9)", "punch - --format (3F9.1)"])
def test_standard_input_is_an_input(command):
    before = Path("decks/plateau.csv").read_bytes()
    with Path("decks/plateau.csv").open("rb") as stream:
        arguments = [*COMMAND, *command.split(), "-o", "decks/plateau.csv"]
        result = subprocess.run(arguments, stdin=stream, capture_output=True, check=False)
    assert b"is an input" in result.stderr
    assert Path("decks/plateau.csv").read_bytes() == before


def test_several_outputs_are_written_together_or_not_at_all(cli):
    written(["earlier"], "map.svg")
    cli("contour", "decks/plateau.csv", "-o", "map.svg", "-o", "map.svg/inner.pdf", status=1)
    assert Path("map.svg").read_text() == "earlier\n"


@pytest.mark.skipif(sys.getfilesystemencoding() != "utf-8", reason="needs Unicode file names")
def test_a_terminal_that_cannot_show_a_name_does_not_stop_the_work():
    arguments = [*COMMAND, "contour", "decks/plateau.csv", "-o", "Łódź.svg", "-o", "Łódź.pdf"]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    result = subprocess.run(arguments, env=environment, capture_output=True, check=True)
    assert result.stdout.decode("cp1252").split() == ["wrote", "?ód?.svg", "wrote", "?ód?.pdf"]
