"""Writing a file so that a crash or a full disk never harms the one that was there."""

import errno
import os
import secrets
import stat
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.messages import InputError, Message, note

PICTURE_MARK = ("Software", "Vendace")  # in each PNG file, so that it can be told from the user's own
_WINDOWS_IN_USE = (32, 33)
_WINDOWS_DENIED = 5
_RETRY_PAUSES = (0.02, 0.05, 0.1, 0.3)  # seconds


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to write to, and rename it to `path` once the block has ended well.

    Close the temporary file inside the block: Windows cannot rename an open file.
    """
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.stem[:40]}.{secrets.token_hex(4)}.tmp")
    try:
        if target.is_dir():
            raise InputError("is_folder", "Could not save {path}: it is a folder.", path=str(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        if target.exists():
            with suppress(OSError):  # some network drives keep no modes
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
        _rename(draft, target)
    except OSError as error:
        raise _explain(path, error) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def is_same_file(first: Path | str, second: Path | str) -> bool:
    try:
        return Path(first).samefile(second)
    except (OSError, ValueError):
        return False


def _rename(draft: Path, target: Path) -> None:
    """On Windows, a virus scanner or OneDrive holds a new file for a moment."""
    for pause in _RETRY_PAUSES:
        try:
            draft.replace(target)
        except OSError as error:
            if getattr(error, "winerror", None) not in (*_WINDOWS_IN_USE, _WINDOWS_DENIED):
                raise
            time.sleep(pause)
        else:
            return
    draft.replace(target)


def saved_note(path: Path) -> Message:
    return note("saved", "Saved {path}.", path=str(path))


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise _explain(path, error) from error


def _explain(path: Path, error: OSError) -> InputError:
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return InputError(
            "disk_full",
            "Could not save {path}: the disk is full. Free some space or save elsewhere.",
            path=str(path),
        )
    if getattr(error, "winerror", None) in _WINDOWS_IN_USE or error.errno in (errno.EBUSY, errno.ETXTBSY):
        return InputError(
            "file_in_use",
            "Could not save {path}: another program, such as Excel, has it open. "
            "Close it there and try again.",
            path=str(path),
        )
    if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
        # Windows also answers "access denied" for a file that is open elsewhere.
        return InputError(
            "read_only",
            "Could not save {path}: the file or its folder is read-only, or the file is open in another "
            "program such as Excel. Close it there, or save elsewhere.",
            path=str(path),
        )
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return InputError("no_folder", "Could not save {path}: the folder does not exist.", path=str(path))
    return InputError(
        "not_saved", "Could not save {path}: {cause}.", path=str(path), cause=error.strerror or error
    )
