"""The real backend, under a real cupsd, against `fanfold serve`."""

import os
import re
import signal
import socket
import subprocess
import sys

import pytest

from fanfold.cups import reporter
from fanfold.cups.invocation import Cancel
from fanfold.cups.side_channel import Channels
from tests.support.commands import ROOT, pdf_pages, pdf_words, serving, until
from tests.support.documents import PROSE, pdf
from tests.support.paper import converted
from tests.support.wire import SimulatedPort, send

HELD, CANCELLED, COMPLETED = 4, 7, 9
SMALL = pdf(lambda pen: (pen.text(72, 72, "Over the wire", 12), pen.circle(100, -120, 20)))
LONG = pdf(*[lambda pen: [pen.text(72, 72 + 14 * n, PROSE) for n in range(45)]] * 4)


@pytest.mark.parametrize("transport", ["pty", "tcp"])
@pytest.mark.parametrize(
    ("model", "flow"), [("la75", "soft"), ("proprinter", "none"), ("diablo630", "etxack")]
)
def test_the_pages_equal_the_emulators(shop, tmp_path, transport, model, flow):
    with serving(tmp_path, model, transport) as server:
        wired = shop.lp(shop.add(model, device=f"{server.uri}?baud=19200&flow={flow}"), SMALL)
        assert (wired.job["job-state"], wired.job["job-media-sheets-completed"]) == (COMPLETED, 1)
        assert pdf_pages(server.job(1)) == pdf_pages(shop.lp(shop.add(model), SMALL).pdf)


def test_paper_out_becomes_a_state_reason_until_it_is_put_right(shop, tmp_path):
    with serving(tmp_path, "la75", "pty") as server:
        queue = shop.add(device=f"{server.uri}?baud=19200")
        server.send_signal(signal.SIGUSR1)
        number = shop.send(queue, "waited for")
        until(lambda: "media-empty" in str(shop.reasons(queue)))
        until(lambda: "out of paper" in shop.run("lpstat", "-p", queue))
        server.send_signal(signal.SIGUSR1)
        assert shop.wait(number)["job-state"] == COMPLETED
        assert (shop.reasons(queue), pdf_words(server.job(1))) == (["none"], [["waited", "for"]])


def printing(shop, server, model):
    queue = shop.add(model, device=f"{server.uri}?baud=19200")
    number = shop.send(queue, LONG)
    until(lambda: re.search(r"page 1, [1-9]\d?% of", shop.run("lpstat", "-p", queue)))
    return queue, number


@pytest.mark.parametrize(("model", "how"), [("la75", "cancel"), ("proprinter", "kill")])
def test_the_job_after_a_cancel_or_a_kill_is_clean(shop, tmp_path, model, how):
    with serving(tmp_path, model, "pty", "--real-time", "-o", "baud=19200") as server:
        queue, number = printing(shop, server, model)
        if how == "kill":
            [backend] = re.findall(r"Started backend .*PID (\d+)", "\n".join(shop.log(number)))
            os.kill(int(backend), signal.SIGKILL)
        else:
            shop.run("cancel", number)
            assert shop.wait(number)["job-state"] == CANCELLED
        assert len(pdf_pages(server.job(1))) == 1
        shop.run("cupsenable", queue)
        shop.lp(queue, "clean", "-o", "print-quality=3", "-o", "media=Custom.8.5x1in")
        assert pdf_words(server.job(2))[-1] == ["clean"]


@pytest.mark.parametrize(("transport", "message"), [("pty", "unplugged"), ("tcp", "was dropped")])
def test_a_half_printed_job_is_held(shop, tmp_path, transport, message):
    with serving(tmp_path, "la75", transport, "--real-time", "-o", "baud=19200") as server:
        _, number = printing(shop, server, "la75")
        server.kill()
        job = shop.wait(number)
    assert (job["job-state"], message in job["job-printer-state-message"]) == (HELD, True)


def backend(uri, data, tmp_path, **keywords):
    (tmp_path / "job").write_bytes(data)
    environment = {
        "PPD": str(ROOT / "ppd/proprinter.ppd"),
        "DEVICE_URI": uri,
        "CUPS_CACHEDIR": str(tmp_path),
        "PYTHONPATH": str(ROOT / "src"),
    }
    command = [
        sys.executable,
        ROOT / "backends/fanfold",
        "1",
        "user",
        "title",
        "1",
        "",
        tmp_path / "job",
    ]
    return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, **keywords)


def ending(child):
    errors = [line for line in child.communicate()[1].splitlines() if line.startswith("ERROR")]
    return child.returncode, " ".join(errors)


def test_exit_statuses(tmp_path):
    status, error = ending(backend(f"fanfold:{tmp_path}/absent", b"x", tmp_path))
    assert (status, "is missing" in error) == (4, True)
    # Refused before the port is even looked for.
    status, error = ending(
        backend(f"fanfold:{tmp_path}/absent?bits=7", b"x" * 99999 + b"\x81", tmp_path)
    )
    assert (status, "needs 8 data bits" in error) == (3, True)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        uri = f"fanfold://127.0.0.1:{deaf.getsockname()[1]}"
        # CUPS would discard the job after five retries.
        assert [ending(backend(uri, b"x", tmp_path))[0] for _ in range(4)] == [6, 6, 6, 4]


def test_the_side_channel_is_answered(tmp_path):
    ours, theirs = socket.socketpair()
    with serving(tmp_path, "proprinter", "pty", "--real-time") as server, ours, theirs:
        moved = theirs.fileno()
        child = backend(
            f"{server.uri}?baud=300",
            bytes(3000),
            tmp_path,
            close_fds=False,
            preexec_fn=lambda: os.dup2(moved, 4),
        )
        ours.settimeout(30)
        answers = []
        for command in (3, 4, 6, 99):
            ours.send(bytes([command, 0, 0, 0]))
            answers.append(ours.recv(200))
        child.terminate()
        assert ending(child) == (0, "")
    assert answers == [
        b"\3\1\0\1\1",
        b"\4\1\0\x26MFG:IBM;MDL:Proprinter;CMD:Proprinter;",
        b"\6\7\0\0",
        b"\x63\5\0\0",
    ]


def test_a_slow_job_keeps_restarting_the_three_hour_clock(tmp_path, monkeypatch):
    told = []
    monkeypatch.setattr(reporter, "tell", lambda *message: told.append(message))
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    monkeypatch.setattr("fanfold.cups.side_channel._is", lambda *_: False)
    port = SimulatedPort("la75", "baud=110")
    send(
        port,
        converted(f"{PROSE}\n" * 190),
        tmp_path,
        reporter.Reporter(port.model, Channels(), Cancel(), False),
    )
    assert told.count(("STATE", "+com.fanfold.printing-report")) == port.time // 600 + 1 == 3
