"""The pages that are measured, all from Debian packages."""

import gzip
import io
import sys
from pathlib import Path
from typing import NamedTuple

from pypdf import PdfReader, PdfWriter

DOCS = Path("/usr/share/doc")


class Sample(NamedTuple):
    package: str
    path: str
    page: int

    @property
    def name(self) -> str:
        return f"{Path(self.path).name.split('.pdf')[0]} p.{self.page}"

    def reader(self) -> PdfReader:
        path = DOCS / self.path
        if not path.exists():
            sys.exit(f"{path} is missing: apt-get install {self.package}")
        data = path.read_bytes()
        return PdfReader(io.BytesIO(gzip.decompress(data) if path.suffix == ".gz" else data))


LONG_MANUAL = Sample("bash-doc", "bash/bashref.pdf", 40)
SAMPLES = (
    Sample("libtasn1-doc", "libtasn1-doc/libtasn1.pdf", 12),
    Sample("bzip2-doc", "bzip2/manual.pdf.gz", 9),
    Sample("shared-mime-info", "shared-mime-info/shared-mime-info-spec.pdf", 5),
    Sample("zlib1g-dev", "zlib1g-dev/crc-doc.1.0.pdf.gz", 3),
    LONG_MANUAL,
    Sample("bash-doc", "bash/bash.pdf", 10),
    Sample("debian-faq", "debian/FAQ/debian-faq.en.pdf.gz", 20),
    Sample("fontconfig", "fontconfig/fontconfig-user.pdf.gz", 2),
)


def write_pages(sample: Sample, count: int, path: Path) -> Path:
    """`count` pages from the sample's own on, starting over at the end of the document."""
    reader, writer = sample.reader(), PdfWriter()
    for index in range(count):
        page = reader.pages[(sample.page - 1 + index) % len(reader.pages)]
        writer.add_page(page, excluded_keys=["/Annots"])
    writer.write(path)
    return path
