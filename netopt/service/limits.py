"""How much one server takes on."""

import os
from dataclasses import dataclass

MEGABYTE = 2**20


@dataclass(frozen=True, kw_only=True)
class Limits:
    """`waiting` counts the requests that may queue for a worker, those still uploading too."""

    workers: int = min(os.cpu_count() or 1, 4)
    waiting: int = 16
    timeout_s: float = 300.0
    upload_bytes: int = 100 * MEGABYTE
