"""A bundle of arrays that compiled functions pass to each other as one pointer.

numba passes a tuple of arrays as seven words for each, at every call. With some twenty arrays that
takes minutes to compile and is slow to run. This is the kernel's only use of numba's extension
interface. Indices are never negative, and are checked when NUMBA_BOUNDSCHECK is set.
"""

import operator
from typing import Any, TypeVar, get_args, get_type_hints

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_builtin,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

from railstitch.engine.kernel.records import Indices, layout

_WORD = ir.IntType(64)

Kind = TypeVar("Kind", bound="type[Bundle]")


class Bundle:
    """Declare the arrays as annotations of a subclass, and decorate it with `bundle`."""

    def __init__(self, **arrays: Any) -> None:
        self.arrays = {name: arrays[name] for name in type(self).__annotations__}
        vars(self).update(self.arrays)
        places = [(array.ctypes.data, len(array)) for array in self.arrays.values()]
        self._directory = np.array(places, np.int64)
        self._address = self._directory.ctypes.data


class _RowsType(types.Type):  # type: ignore[misc]
    """Points at an array's entry in the directory: its address and its length."""

    def __init__(self, name: str, row: Any) -> None:
        self.row = row
        super().__init__(f"Rows[{name}]")


class _BundleType(types.Type):  # type: ignore[misc]
    """Points at the directory."""

    def __init__(self, name: str, members: tuple[tuple[str, _RowsType], ...]) -> None:
        self.members = members
        super().__init__(name)


def _rows_type(hint: Any) -> _RowsType:
    if hint is Indices:
        return _RowsType("index", types.int32)
    (kind,) = get_args(hint)
    return _RowsType(f"{kind.__module__}.{kind.__name__}", numba.from_dtype(layout(kind)))


def bundle(kind: Kind) -> Kind:
    members = tuple((name, _rows_type(hint)) for name, hint in get_type_hints(kind).items())
    numba_type = _BundleType(kind.__name__, members)
    kind._numba_type_ = numba_type  # type: ignore[attr-defined]
    typeof_impl.register(kind)(lambda *_: numba_type)
    return kind


@register_model(_RowsType)
@register_model(_BundleType)
class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _WORD.as_pointer())


@unbox(_BundleType)
def _unbox(_: Any, value: Any, c: Any) -> Any:
    address = c.pyapi.object_getattr_string(value, "_address")
    pointer = c.builder.bitcast(c.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    c.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _Members(AttributeTemplate):  # type: ignore[misc]
    key = _BundleType

    def generic_resolve(self, bundle_type: Any, name: str) -> Any:
        return dict(bundle_type.members).get(name)


@lower_getattr_generic(_BundleType)
def _member(_: Any, builder: Any, bundle_type: Any, directory: Any, name: str) -> Any:
    return builder.gep(directory, [_WORD(2 * list(dict(bundle_type.members)).index(name))])


def _read_entry(builder: Any, entry: Any, word: int) -> Any:
    """The directory never changes, which lets LLVM keep what it read in registers."""
    value = builder.load(builder.gep(entry, [_WORD(word)]))
    value.set_metadata("invariant.load", builder.module.add_metadata([]))
    return value


def _row_pointer(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    entry, row = arguments[0], signature.args[0].row
    index = context.cast(builder, arguments[1], signature.args[1], types.int64)
    if context.enable_boundscheck:
        cgutils.do_boundscheck(context, builder, index, _read_entry(builder, entry, 1))
    first = builder.inttoptr(
        _read_entry(builder, entry, 0), context.get_data_type(row).as_pointer()
    )
    return builder.gep(first, [index], inbounds=True)


class _Get(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        return arguments[0].row(*arguments) if isinstance(arguments[0], _RowsType) else None


class _Set(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        is_ours = isinstance(arguments[0], _RowsType)
        return types.none(*arguments[:2], types.int32) if is_ours else None


class _Length(AbstractTemplate):  # type: ignore[misc]
    def generic(self, arguments: Any, _: Any) -> Any:
        return types.int64(*arguments) if isinstance(arguments[0], _RowsType) else None


infer_global(operator.getitem)(_Get)
infer_global(operator.setitem)(_Set)
infer_global(len)(_Length)


@lower_builtin(operator.getitem, _RowsType, types.Integer)
def _get(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    pointer = _row_pointer(context, builder, signature, arguments)
    return pointer if isinstance(signature.return_type, types.Record) else builder.load(pointer)


@lower_builtin(operator.setitem, _RowsType, types.Integer, types.int32)
def _set(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[2], _row_pointer(context, builder, signature, arguments))
    return context.get_dummy_value()


@lower_builtin(len, _RowsType)
def _length(_: Any, builder: Any, __: Any, arguments: Any) -> Any:
    return _read_entry(builder, arguments[0], 1)
