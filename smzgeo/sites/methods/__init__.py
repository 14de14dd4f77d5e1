"""The increment methods. Each is one module with a class `Method`, named in the `method` option's `METHODS`."""

from __future__ import annotations

import importlib

from ...options.groups.method import METHODS, MethodOptions
from .base import IncrementMethod


def method_named(name: str, options: MethodOptions) -> IncrementMethod:
    return importlib.import_module(f".{name}", __name__).Method(name, options)


def all_methods(options: MethodOptions) -> list[IncrementMethod]:
    return [method_named(name, options) for name in METHODS]
