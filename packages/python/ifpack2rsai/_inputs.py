"""Checks what the user passes, and copies it into the forms that the extension module takes."""

import numbers
from typing import Any, Mapping, NamedTuple, Optional

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from . import _core

Array = NDArray[Any]

dtypes: tuple[np.dtype[Any], ...] = tuple(np.dtype(name) for name in _core.engines)

LARGEST_INDEX = np.iinfo(np.int32).max
MOST_DIMENSIONS = 3
METHODS = ("MLRSAI", "RSAI", "FRSAI", "SPAI", "PSAI")
KEYWORD_OF_KEY = {"number of equations": "block_size", "Coordinates": "coordinates",
                  "Nullspace": "null_space", "BlockNumber": "fields", "D0": "gradient"}


class Csr(NamedTuple):
    starts: Array
    columns: Array
    values: Array
    width: int


def require_numbers(name: str, dtype: np.dtype[Any], may_be_complex: bool = True) -> None:
    if dtype.kind not in "biufc":
        raise TypeError(f"{name} must hold numbers, but its dtype is {dtype}.")
    if dtype.kind == "c" and not may_be_complex:
        raise TypeError(f"{name} is complex, but must be real for this preconditioner.")


def working_dtype(given: np.dtype[Any]) -> np.dtype[Any]:
    """The matrix's own type where Trilinos has it, and else the widest of its kind."""
    of_its_kind = [dtype for dtype in dtypes if (dtype.kind == "c") == (given.kind == "c")]
    if not of_its_kind:
        raise TypeError("A is complex, but this Trilinos was built without complex numbers "
                        "(Trilinos_ENABLE_COMPLEX_DOUBLE).")
    return given if given in of_its_kind else of_its_kind[-1]


def checked_copy(name: str, matrix: Any) -> Any:
    """A CSR array that shares nothing with the user's matrix."""
    if not scipy.sparse.issparse(matrix) and not isinstance(matrix, np.ndarray):
        raise TypeError(f"{name} must be a SciPy sparse matrix or array, not {type(matrix).__name__}.")
    if len(matrix.shape) != 2:
        raise ValueError(f"{name} must have two dimensions, but its shape is {matrix.shape}.")
    require_numbers(name, matrix.dtype)
    if max(matrix.shape) > LARGEST_INDEX:
        raise ValueError(f"{name} has the shape {matrix.shape}, but at most {LARGEST_INDEX} rows fit.")
    if isinstance(matrix, np.ndarray):
        # SciPy has no sparse arrays of half precision.
        return scipy.sparse.csr_array(matrix.astype(float) if matrix.dtype == np.float16 else matrix)
    try:
        copy = matrix.copy()
        # SciPy's conversions trust the indices, so they come after the check.
        if copy.format in ("csr", "csc", "bsr"):
            copy.check_format(full_check=True)
        elif copy.format == "coo":
            copy = scipy.sparse.coo_array((copy.data, (copy.row, copy.col)), shape=copy.shape)
        csr = scipy.sparse.csr_array(copy)
        csr.check_format(full_check=True)
    except ValueError as error:
        raise ValueError(f"{name} is not a valid sparse matrix: {error}") from None
    return csr


def csr_of(name: str, copy: Any, dtype: np.dtype[Any]) -> Csr:
    require_numbers(name, copy.dtype, dtype.kind == "c")
    with np.errstate(over="ignore"):
        copy = copy.astype(dtype, copy=False)
    copy.sum_duplicates()
    is_finite = np.isfinite(copy.data)
    if not is_finite.all():
        entry = np.argmin(is_finite)
        row = np.searchsorted(copy.indptr, entry, side="right") - 1
        raise ValueError(f"{name} has NaN or Inf in row {row} and column {copy.indices[entry]}.")
    return Csr(np.ascontiguousarray(copy.indptr, np.int64), np.ascontiguousarray(copy.indices, np.int32),
               np.ascontiguousarray(copy.data), copy.shape[1])


def array_of(name: str, given: ArrayLike, dtype: np.dtype[Any]) -> Array:
    array = np.asarray(given)
    require_numbers(name, array.dtype, dtype.kind == "c")
    if array.ndim not in (1, 2) or array.size == 0:
        raise ValueError(f"{name} must be a table of numbers, but its shape is {array.shape}.")
    return np.asfortranarray(array, dtype)


def columns_of(name: str, given: ArrayLike, dtype: np.dtype[Any], n: int) -> Array:
    array = array_of(name, given, dtype)
    if len(array) != n:
        raise ValueError(f"{name} has the shape {array.shape}, but needs a row for each of the {n} unknowns.")
    return array.reshape(n, -1, order="F")


def coordinates_of(given: ArrayLike, dtype: np.dtype[Any]) -> Array:
    array = array_of("coordinates", given, np.finfo(dtype).dtype)
    if array.ndim == 1:
        raise ValueError("coordinates is one flat list, but needs a column for each dimension. "
                         "For x, y, z, x, y, z, ... use reshape(-1, 3).")
    # Meshers, and scikit-fem, keep a row for each dimension.
    is_transposed = array.shape[0] <= MOST_DIMENSIONS < array.shape[1]
    return np.asfortranarray(array.T) if is_transposed else array


def fields_of(given: ArrayLike, n: int) -> Array:
    labels = columns_of("fields", given, np.dtype(float), n)
    if not np.all((labels >= 0) & (labels <= LARGEST_INDEX) & (labels == np.floor(labels))):
        raise ValueError("fields must hold whole numbers from 0.")
    return labels.astype(np.int32, order="F")


def gradient_of(given: Any, dtype: np.dtype[Any], n: int) -> Csr:
    copy = checked_copy("gradient", given)
    if copy.shape[0] != n:
        raise ValueError(f"gradient has the shape {copy.shape}, but needs a row for each of the {n} "
                         "unknowns, and a column for each node.")
    return csr_of("gradient", copy, dtype)


def text_of(key: str, value: object) -> str:
    if isinstance(value, (bool, np.bool_)):
        return "on" if value else "off"
    if isinstance(value, (str, numbers.Real)):
        return str(value)
    advice = " Hints are keywords of their own." if key in (*KEYWORD_OF_KEY, "user data") else ""
    raise TypeError(f"{key!r} must be a number, a string or a bool, not {type(value).__name__}.{advice}")


def settings_of(parameters: Optional[Mapping[str, object]], keywords: Mapping[str, object]) -> dict[str, str]:
    """The keywords come by their keys, and are None where unset."""
    if parameters is not None and not isinstance(parameters, Mapping):
        raise TypeError(f"parameters must be a dict, not {type(parameters).__name__}.")
    settings = {}
    for key, value in (parameters or {}).items():
        if not isinstance(key, str):
            raise TypeError(f"The keys of parameters must be strings, but one is {key!r}.")
        if key in KEYWORD_OF_KEY.values():
            raise TypeError(f"{key} is a keyword of its own, and no key of parameters.")
        settings[key] = text_of(key, value)
    for key, value in keywords.items():
        keyword = KEYWORD_OF_KEY.get(key, key)
        if value is None:
            continue
        if isinstance(value, bool) or not isinstance(value, numbers.Real):
            raise TypeError(f"{keyword} must be a number, not {type(value).__name__}.")
        if settings.setdefault(key, str(value)) != str(value):
            raise ValueError(f"{keyword} is {value}, but parameters has {key!r} = {settings[key]}.")
    return settings


def spelt(key: str) -> str:
    """As the library compares keys."""
    return "".join(key.lower().split())


def keys_of_others(name: str, settings: Mapping[str, str]) -> list[str]:
    """A sentence for each key with another method's prefix, which the library passes over."""
    own = ("MLRSAI", "RSAI") if name == "MLRSAI" else (name,)
    others = tuple(f"{other.lower()}:" for other in METHODS if other not in own)
    return [f'"{key}" is ignored: it is no key of {name}.'
            for key in settings if spelt(key).startswith(others)]


def in_our_words(message: str) -> str:
    """The library names the hints by their keys."""
    for key, keyword in KEYWORD_OF_KEY.items():
        message = message.replace(f'"{key}"', keyword)
    for theirs, ours in (("Ifpack2::", ""), ("::compute", ""), ("global row", "row"), ('"user data"', "it")):
        message = message.replace(theirs, ours)
    return message
