"""An outfall's case and earthquake record, read together so that both files' faults show."""

from pathlib import Path

from hydraulics.errors import Fault, InputError, raise_faults
from netopt.formats.outfall.case import read_case
from netopt.formats.outfall.earthquake import read_record
from netopt.formats.text import ReadOptions
from outfall import Case, Record


def read_inputs(
    case_path: Path, record_path: Path | None, options: ReadOptions
) -> tuple[Case, Record | None, list[str]]:
    faults: list[Fault] = []
    record, doubts = None, list[str]()
    try:
        if record_path:
            record, doubts = read_record(record_path, options)
    except InputError as error:
        faults += error.faults
    try:
        case, warnings = read_case(case_path, encoding=options.encoding)
    except InputError as error:
        raise InputError(*error.faults, *faults) from None
    raise_faults(faults)
    return case, record, warnings + doubts
