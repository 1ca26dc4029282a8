"""Zip files, workbooks among them, opened only if they unpack to a sane size."""

import io
import zipfile
from pathlib import Path

from netopt.formats.files import file_error

MAX_UNPACKED_BYTES = 500 * 2**20
MAX_MEMBERS = 10_000
MAX_INFLATION = 100
_ALWAYS_SAFE_BYTES = 10 * 2**20


def open_archive(content: bytes, path: Path) -> zipfile.ZipFile:
    """The sizes that a zip declares can be trusted: Python reads no member past its own."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise file_error(path, "the file is damaged or cut short; save it again") from None
    members = archive.infolist()
    unpacked = sum(member.file_size for member in members)
    limit = min(MAX_UNPACKED_BYTES, max(_ALWAYS_SAFE_BYTES, MAX_INFLATION * len(content)))
    if unpacked > limit or len(members) > MAX_MEMBERS:
        raise file_error(
            path,
            f"unpacks to {unpacked // 2**20:,} MB in {len(members):,} parts; the limit is "
            f"{MAX_UNPACKED_BYTES // 2**20} MB, {MAX_INFLATION} times the file's size and "
            f"{MAX_MEMBERS:,} parts. Save only the data that is needed",
        )
    return archive
