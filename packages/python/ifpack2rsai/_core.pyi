"""The extension module. It trusts the shapes and the indices that it is given."""

from typing import Any, Optional

from numpy.typing import NDArray

_Array = NDArray[Any]
_Csr = tuple[_Array, _Array, _Array, int]


class _Engine:
    def __init__(self, name: str, n: int, /) -> None: ...
    def set_parameters(self, values: dict[str, str], /) -> None: ...
    def compute(self, matrix: _Csr, /) -> None: ...
    def apply(self, x: _Array, y: _Array, adjoint: bool) -> None: ...
    def statistics(self) -> dict[str, Any]: ...
    def entries(self) -> tuple[_Array, _Array, _Array]: ...

    def set_hints(self, coordinates: Optional[_Array], null_space: Optional[_Array],
                  fields: Optional[_Array], gradient: Optional[_Csr]) -> None: ...


version: str
engines: dict[str, type[_Engine]]
