"""The backend: discovery, and one job to a serial port, a device server or the emulator."""

import os
import select
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import fields
from enum import IntEnum
from itertools import count
from pathlib import Path

from fanfold.cups.entry import tell
from fanfold.cups.invocation import Cancel, Invocation
from fanfold.cups.reporter import Reporter
from fanfold.cups.side_channel import Channels
from fanfold.errors import FanfoldError, OptionError, describe_failure
from fanfold.link.delivery import deliver
from fanfold.link.emulated import job_path, print_to_pdf
from fanfold.link.failures import LinkLost, PortBusy, PortUnusable
from fanfold.link.memory import Memory
from fanfold.link.ports import find_ports
from fanfold.link.uri import EMULATOR, SCHEME, EmulatorDevice, Wired, parse_uri
from fanfold.models import Model
from fanfold.options import Options

# CUPS discards a job after five retries, so the queue is stopped before that.
_MOST_RETRIES = 3
_DESCRIBE_THE_PRINTER = (
    "media",
    "baud",
    "grid",
    "wheel_pitch",
    "wheel_language",
    "hyplot",
    "character_set",
)


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    HOLD_JOB = 3
    STOP_QUEUE = 4
    RETRY_LATER = 6


def backend(arguments: list[str]) -> int:
    if not arguments:
        print("\n".join(_discovery()))
        return Exit.DONE
    channels, cancel = Channels(), Cancel()
    call = Invocation.parse(arguments)
    ignored = [field.name for field in fields(Options) if field.name not in _DESCRIBE_THE_PRINTER]
    try:
        try:
            model, options = call.settings(ignored)
        except OptionError:
            # The filter has refused the job for the same reason.
            model, options = call.settings([field.name for field in fields(Options)])
        device = parse_uri(os.environ.get("DEVICE_URI", ""), model)
    except FanfoldError as error:
        return _fail(error, Exit.STOP_QUEUE)
    if isinstance(device, EmulatorDevice):
        return _emulate(call, device, model, options, channels, cancel)
    return _send(call, device, model, options, Reporter(model, channels, cancel, bool(call.file)))


def _discovery() -> Iterator[str]:
    yield f'direct {EMULATOR} "Unknown" "fanfold emulator (a PDF for each job)"'
    for path in find_ports():
        name = path.rpartition("/")[2]
        # With no rate, the model's own applies. CUPS's web page asks for one only for `serial:`.
        yield f'serial {SCHEME}:{path} "Unknown" "fanfold on {name}"'
    yield f'network {SCHEME} "Unknown" "fanfold serial device server"'


def _fail(error: Exception, status: Exit, advice: str = "") -> Exit:
    tell("ERROR", describe_failure(error) + advice)
    return status


def _chunks(
    call: Invocation, cancel: Callable[[], bool], idle: Callable[[], None]
) -> Iterator[bytes]:
    if call.file:
        # No filter has run, so the copies are ours to make.
        for _ in range(int(call.copies) if call.copies.isdigit() else 1):
            with Path(call.file).open("rb") as file:
                while not cancel() and (chunk := file.read(65536)):
                    yield chunk
        return
    while not cancel():
        if not select.select([0], [], [], 0.05)[0]:
            idle()
        elif chunk := os.read(0, 65536):
            yield chunk
        else:
            return


def _emulate(
    call: Invocation,
    device: EmulatorDevice,
    model: Model,
    options: Options,
    channels: Channels,
    cancel: Cancel,
) -> Exit:
    path = job_path(device.folder, call.user, os.environ.get("PRINTER", SCHEME), call.job)
    chunks = _chunks(
        call, lambda: cancel.requested, lambda: channels.answer(model, True, True, frozenset())
    )
    numbers = count(1)

    def count_page() -> None:
        if call.file:
            tell("PAGE", f"{next(numbers)} 1")

    try:
        report = print_to_pdf(chunks, path, call.user, model, options, count_page)
    except (PortUnusable, OSError) as error:
        return _fail(error, Exit.STOP_QUEUE)
    except FanfoldError as error:
        return _fail(error, Exit.HOLD_JOB)
    if report.faults:
        first = report.faults[0]
        tell(
            "WARNING",
            f"{len(report.faults)} faults, the first at byte {first.offset}: {first.message}",
        )
    if report.pages:
        tell("DEBUG", f"printed to {path}")
    return Exit.DONE


def _send(
    call: Invocation, device: Wired, model: Model, options: Options, reporter: Reporter
) -> Exit:
    memory = Memory(Path(os.environ.get("CUPS_CACHEDIR", tempfile.gettempdir())), str(device))
    in_class = "CLASS" in os.environ
    attempts = 0
    try:
        deliver(
            _chunks(call, lambda: False, lambda: None), device, model, options, memory, reporter
        )
    except (PortBusy, PortUnusable, LinkLost) as error:
        if reporter.spool and reporter.spool.taken:
            return _fail(error, Exit.HOLD_JOB, "; the job is held, and starts again if released")
        if in_class:
            return _fail(error, Exit.FAILED)
        if isinstance(error, PortUnusable) or memory.notes.failed_attempts >= _MOST_RETRIES:
            return _fail(error, Exit.STOP_QUEUE, "; then run cupsenable")
        attempts = memory.notes.failed_attempts + 1
        return _fail(error, Exit.RETRY_LATER)
    except (FanfoldError, OSError) as error:
        return _fail(error, Exit.HOLD_JOB)
    finally:
        memory.note(failed_attempts=attempts)
        reporter.close()
    return Exit.DONE
