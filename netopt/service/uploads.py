"""A request's files, side by side in one folder under the names that their sender gave them."""

import re
import unicodedata
from pathlib import Path, PurePosixPath
from typing import BinaryIO

from hydraulics.errors import InputError

_FORBIDDEN = re.compile('[\0-\x1f\x7f-\x9f<>:"|?*\u202a-\u202e\u2066-\u2069\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(con(in\$|out\$)?|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.I)
# With the scratch folder and an output's ending, it must fit the 260 characters of a Windows path.
_MOST_BYTES = 140


def plain_name(sent: str) -> str:
    """The name without its folders, and without what some system would not take as a name."""
    name = re.split(r"[/\\]", unicodedata.normalize("NFC", sent))[-1]
    name = _FORBIDDEN.sub("_", name).strip().rstrip(". ")
    return f"_{name}" if _WINDOWS_DEVICE.match(name) else name


class Uploads:
    """`fields` tells which field each stored file came in."""

    def __init__(self, folder: Path) -> None:
        self.fields: dict[str, str] = {}
        self._folder = folder
        self._stored: dict[str, str] = {}
        folder.mkdir()

    def store(self, field: str, sent_name: str, stream: BinaryIO) -> Path:
        """The file's path within the folder. Names that differ only in case are one name."""
        name, content = plain_name(sent_name) or field, stream.read()
        if len(name.encode()) > _MOST_BYTES:
            raise InputError(f"the name '{name[:40]}...' is too long; rename the file")
        if name.casefold() in self._stored and not PurePosixPath(name).suffix:
            # HTTP libraries give one stock name to everything that is sent from memory.
            name = field
        if twin := self._stored.get(name.casefold()):
            if (self._folder / twin).read_bytes() != content:
                raise InputError(f"two different files are named '{name}'; rename one")
            return Path(twin)
        (self._folder / name).write_bytes(content)
        self._stored[name.casefold()], self.fields[name] = name, field
        return Path(name)
