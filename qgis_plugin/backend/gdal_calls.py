"""Calling GDAL the same way whichever version it is, and whatever other plugins have set."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from types import ModuleType

from osgeo import gdal, ogr

from smzgeo.errors import Cancelled
from smzgeo.feedback import Feedback
from smzgeo.geo.names import readable


def _raising(module: ModuleType) -> AbstractContextManager[object]:
    return module.ExceptionMgr() if hasattr(module, "ExceptionMgr") else nullcontext()


@contextmanager
def checked() -> Iterator[None]:
    """GDAL stays silent within, and its failure is a RuntimeError. Its process-wide settings are left alone."""
    with _raising(gdal), _raising(ogr):
        gdal.ErrorReset()
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        try:
            yield
        except AttributeError:  # without exceptions, a failed call gives None
            raise RuntimeError(readable(gdal.GetLastErrorMsg()) or "GDAL failed") from None
        except UnicodeError as error:  # with them, the message may not be UTF-8
            message = gdal.GetLastErrorMsg() or getattr(error, "object", "")
            raise RuntimeError(readable(message) or "GDAL failed") from None
        finally:
            gdal.PopErrorHandler()
        if gdal.GetLastErrorType() >= gdal.CE_Failure:
            raise RuntimeError(readable(gdal.GetLastErrorMsg()))


@contextmanager
def writing(feedback: Feedback) -> Iterator[Callable[..., int]]:
    """As `checked`, giving a progress callback that stops GDAL on cancel. A failure is an OSError."""

    def go_on(*_: object) -> int:
        try:
            feedback.check()
        except Cancelled:
            return 0
        return 1

    try:
        with checked():
            yield go_on
    except RuntimeError as error:
        feedback.check()
        raise OSError(str(error)) from error


@contextmanager
def setting(name: str, value: str | None) -> Iterator[None]:
    """One of GDAL's settings, for this thread alone."""
    before = gdal.GetThreadLocalConfigOption(name, None)
    gdal.SetThreadLocalConfigOption(name, before if value is None else value)
    try:
        yield
    finally:
        gdal.SetThreadLocalConfigOption(name, before)
