"""Where a host reaches the printer."""

import os
import select
import socket
import time
import tty
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from fanfold.errors import FanfoldError, OptionError


class Endpoint(Protocol):
    name: str

    @property
    def connected(self) -> bool:
        """Whether a host has it open."""

    def read(self, most: int, timeout: float) -> bytes:
        """Waits for a host or for data. With `most` 0 it only waits."""

    def write(self, data: bytes) -> None:
        """What nobody is there to read is dropped."""

    def close(self) -> None: ...


class PtyEndpoint:
    def __init__(self, link: Path) -> None:
        self._master, slave = os.openpty()
        tty.setraw(slave)
        self._target = os.ttyname(slave)
        os.close(slave)
        os.set_blocking(self._master, False)
        # A link left by a server that was killed points at nothing, or now at our own terminal.
        if link.is_symlink() and (not link.exists() or str(link.readlink()) == self._target):
            link.unlink()
        try:
            link.symlink_to(self._target)
        except OSError as error:
            raise FanfoldError(f"cannot make the link {link}: {error.strerror}") from None
        self._link = link
        self._poll = select.poll()
        self._poll.register(self._master, select.POLLIN)
        self.name = str(link)
        self.connected = False

    def read(self, most: int, timeout: float) -> bytes:
        events = sum(event for _, event in self._poll.poll(timeout * 1000 if most else 0))
        self.connected = bool(events & select.POLLIN or not events & select.POLLHUP)
        if most and events & select.POLLIN:
            with suppress(OSError):
                return os.read(self._master, most)
        if events or not most:
            time.sleep(timeout)
        return b""

    def write(self, data: bytes) -> None:
        with suppress(OSError):
            os.write(self._master, data if self.connected else b"")

    def close(self) -> None:
        self._link.unlink(missing_ok=True)
        os.close(self._master)


def parse_address(text: str) -> tuple[str, int]:
    """[HOST:]PORT, on loopback unless a host is named."""
    host, _, port = text.rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) <= 5 and int(port) < 65536):
        raise OptionError(f"{text} is not [HOST:]PORT")
    return host.strip("[]") or "127.0.0.1", int(port)


class TcpEndpoint:
    """One host at a time, as on a cable. Others wait their turn."""

    def __init__(self, address: str) -> None:
        host, port = parse_address(address)
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        try:
            self._listener = socket.create_server((host, port), family=family)
        except OSError as error:
            raise FanfoldError(f"cannot listen on {address}: {error.strerror}") from None
        self._listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        self._client: socket.socket | None = None
        self.name = f"{host}:{self._listener.getsockname()[1]}"

    @property
    def connected(self) -> bool:
        return self._client is not None

    def read(self, most: int, timeout: float) -> bytes:
        if not select.select([self._client or self._listener] * bool(most), [], [], timeout)[0]:
            return b""
        if self._client is None:
            self._client, _ = self._listener.accept()
            self._client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._client.setblocking(False)
            return b""
        with suppress(OSError):
            if data := self._client.recv(most):
                return data
        self._hang_up()
        return b""

    def write(self, data: bytes) -> None:
        if self._client and data:
            with suppress(OSError):
                self._client.send(data)

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
        self._client = None

    def close(self) -> None:
        self._hang_up()
        self._listener.close()
