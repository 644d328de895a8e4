"""Writing a file so that a crash or a full disk never harms the one that was there."""

import errno
import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from core.messages import InputError, Message, note
from core.system.temporary import clear_leftovers, temporary_name

PICTURE_MARK = ("Software", "Vendace")  # in each PNG file, so that it can be told from the user's own
_WINDOWS_IN_USE = (32, 33)
_WINDOWS_DENIED = 5
_RETRY_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.8)  # seconds


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to write to, and rename it to `path` once the block has ended well.

    Close the temporary file inside the block: Windows cannot rename an open file.
    """
    try:
        target = Path(os.path.realpath(path))
        if target.is_dir():
            raise InputError("is_folder", "Could not save {path}: it is a folder.", path=str(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        clear_leftovers(target.parent)
        draft = target.with_name(temporary_name(target.stem))
        try:
            # It stays open: once it is closed, a virus scanner may keep it from being opened again.
            with draft.open("xb") as held:
                yield draft
                os.fsync(held.fileno())
            _copy_permissions(target, draft)
            _rename(draft, target)
        finally:
            with suppress(OSError):
                draft.unlink()
        _sync_folder(target.parent)
    except OSError as error:
        raise _explain(path, error) from error


def is_same_file(first: Path | str, second: Path | str) -> bool:
    try:
        return Path(first).samefile(second)
    except (OSError, ValueError):
        return False


def _copy_permissions(old: Path, new: Path) -> None:
    """So that colleagues keep their access. There may be no old file, and some drives keep no modes."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(new, -1, old.stat().st_gid)
    with suppress(OSError):
        new.chmod(stat.S_IMODE(old.stat().st_mode))


def _sync_folder(folder: Path) -> None:
    """Makes the rename outlast a power cut. Windows, and some network drives, cannot sync a folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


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
