"""However a program ends, what it has drawn is kept and nothing is left behind."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from retroplot import ProgramError, limits
from tests.fortran.programs import program, run
from tests.ink import words

BEGINNING = "DIMENSION A(3)\nCALL SYMBOL(0.,0.,1.,'KEPT',0.,4)\nPRINT *,'SO FAR'\n"


@pytest.fixture(autouse=True)
def _leaves_no_temporary_file(monkeypatch):
    folder = Path("temporary").absolute()
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert list(folder.iterdir()) == []


@pytest.mark.parametrize(
    ("ending", "message"),
    [
        ("STOP 3", "stopped with status 3"),
        ("K=-99999999\nA(K)=1.", r"^test.f, card 5: the program crashed \(Segmentation"),
        ("CALL KILL(GETPID(),9)", r"crashed \(Killed"),
        ("READ (5,*) X", r"^test.f, card 4: .*End of file.*`data`"),
        (
            "CALL PLOT(1.,1.,2)\nCALL PLOT(A(1)/A(2),1.,2)",
            r"^test.f, card 5: call 2 of PLOT, plotting call 3: X must be a finite .* nan",
        ),
        ("CALL VECTOR(A(1)/A(2),1.)", "call 1 of VECTOR, .* found nan"),
        ("CALL SCALE(A,5.,3,1)", "call 1 of SCALE, .* A has 3 elements, and needs 5"),
        ("CALL LINE(A,A,2000000000)", "XA holds only 3 values"),
        ("1 GO TO 1", "time limit of 1.5 s"),
        ("1 CALL PLOT(1.,1.,3)\nGO TO 1", "more than 5,000 plotting calls"),
        ("1 CALL CIRCL(1.,0.,0.,3600.,1.,1.,0.)\nGO TO 1", "more than 20,000 points"),
        ("1 CALL POINT(9,9)\nCALL FRAME\nGO TO 1", "more than 9 frames"),
        ("1 PRINT *,'AGAIN'\nGO TO 1", "printed more than 50,000 bytes"),
        ("1 WRITE (9) A\nGO TO 1", "wrote a file past the limit"),
    ],
)
def test_the_pictures_and_listing_so_far_are_kept(ending, message, monkeypatch):
    lowered = {"CALLS": 5000, "POINTS": 20_000, "FRAMES": 9, "PRINTED_BYTES": 50_000}
    for name, value in lowered.items():
        monkeypatch.setattr(limits, f"PROGRAM_{name}", value)
    monkeypatch.setattr(limits, "WRITTEN_BYTES", 100_000)
    with pytest.raises(ProgramError, match=message) as caught:
        run(f"{BEGINNING}{ending}\nEND", time_limit=1.5 if "time" in message else None)
    assert "KEPT" in [word for frame in caught.value.job.frames for word in words(frame)]
    assert caught.value.job.listing.startswith(" SO FAR\n")


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupt_ends_the_program_and_its_children(name):
    ending = "CALL SYSTEM('sleep 99 & echo $PPID $! > p; mv p pids')\n1 GO TO 1\nEND"
    command = [sys.executable, "-m", "retroplot", "fortran", program(BEGINNING + ending)]
    reset = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, preexec_fn=reset) as process:
        while not Path("pids").exists() and process.poll() is None:
            time.sleep(0.02)
        os.kill(process.pid, getattr(signal, name))
    assert process.returncode == 130
    assert "KEPT" in Path("test-out/frame-001.svg").read_text()
    assert [pid for pid in Path("pids").read_text().split() if is_running(pid)] == []


def test_a_failed_run_does_not_take_the_place_of_a_finished_one(cli):
    cli("fortran", program(f"{BEGINNING}STOP 1\nEND"), status=1)
    assert "status 1" in Path("test-out/failure.txt").read_text()
    cli("fortran", program(f"{BEGINNING}END"))
    finished = {path.name: path.read_bytes() for path in Path("test-out").iterdir()}
    assert "failure.txt" not in finished
    assert (
        "wrote test-out-unfinished"
        in cli("fortran", program(f"{BEGINNING}STOP 1\nEND"), status=1).stdout
    )
    assert {path.name: path.read_bytes() for path in Path("test-out").iterdir()} == finished
