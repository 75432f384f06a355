"""From a stream of bytes and a device URI to a printed job."""

from collections.abc import Iterable
from contextlib import closing

from fanfold.link.failures import JobUnsuited
from fanfold.link.memory import Memory
from fanfold.link.ports import open_port
from fanfold.link.sender import Sender, Watcher
from fanfold.link.spool import Spool
from fanfold.link.uri import Wired
from fanfold.models import Model
from fanfold.options import Options


def deliver(
    chunks: Iterable[bytes],
    device: Wired,
    model: Model,
    options: Options,
    memory: Memory,
    watcher: Watcher,
) -> bool:
    """Return False if the job was cancelled. The port is not opened for an empty job."""
    with closing(Spool(chunks)) as spool:
        seven_bit = device.line.bits == 7
        while not spool.wait(0.1, for_all=seven_bit):
            watcher.idle()
            if watcher.is_cancelled():
                return False
        if seven_bit and spool.eight_bit:
            raise JobUnsuited("this job needs 8 data bits, and the line has 7: set both ends to 8")
        sent = True
        if spool.size:
            watcher.spool = spool
            with closing(open_port(device)) as port:
                sent = Sender(port, device.line, model, options, memory, watcher).send(spool)
        if spool.error:
            raise spool.error
        return sent
