"""The preconditioners, as SciPy's linear operators."""

import time
import warnings
from typing import Any, ClassVar, Mapping, NoReturn, Optional

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike
from scipy.sparse.linalg import LinearOperator

from . import _core, _inputs
from ._inputs import Array


class Preconditioner(LinearOperator):  # type: ignore[misc]
    """What the five methods share. Each is built for A when it is made, and applies M ≈ A⁻¹.

    ``M @ x`` takes a vector or a block of them, and ``M.H`` is the adjoint. All input is copied.

    Parameters
    ----------
    A : sparse matrix or array
        Square, in any format. The work is done in its scalar type if that is among
        `ifpack2rsai.dtypes`, and else in double precision.
    block_size : int, optional
        The unknowns of a node, which stand next to each other.
    coordinates : array_like, optional
        A row for each node, and a column for each dimension; or the transpose. Without
        `block_size`, it may have a row for each unknown.
    null_space : array_like, optional
        A row for each unknown, and a column for each near-null vector.
    fields : array_like, optional
        For each unknown, which quantity it is, from 0.
    gradient : sparse matrix or array, optional
        For edge elements, the discrete gradient: a row for each unknown, and a column for each
        node. Only MLRSAI reads this hint and the four before it.
    epsilon : float, optional
        A column of M is done at this residual norm.
    c : int, optional
        The residual entries that each loop uses. PSAI has no use for it.
    lmax : int, optional
        The most loops for a column.
    parameters : dict, optional
        Any keys of the C++ library, as in ``{"mlrsai: max levels": 3}``.

    Raises
    ------
    TypeError, ValueError
        For bad input, with the cause.
    """

    _name: ClassVar[str]
    # The settings by which a set-up starts from the last one. The first key is the switch.
    _reuse: ClassVar[dict[str, str]]

    shape: tuple[int, int]
    dtype: np.dtype[Any]

    def __init__(self, A: Any, *, block_size: Optional[int] = None, coordinates: Optional[ArrayLike] = None,
                 null_space: Optional[ArrayLike] = None, fields: Optional[ArrayLike] = None,
                 gradient: Any = None, epsilon: Optional[float] = None, c: Optional[int] = None,
                 lmax: Optional[int] = None, parameters: Optional[Mapping[str, object]] = None) -> None:
        if not hasattr(self, "_name"):
            raise TypeError("Preconditioner is only a base class: use MLRSAI, RSAI, FRSAI, SPAI or PSAI.")
        copy = _inputs.checked_copy("A", A)
        n, width = map(int, copy.shape)
        if n != width:
            raise ValueError(f"A must be square, but its shape is {copy.shape}.")
        dtype = _inputs.working_dtype(copy.dtype)
        super().__init__(dtype=dtype, shape=(n, n))
        settings = _inputs.settings_of(
            parameters, {"number of equations": block_size, "epsilon": epsilon, "c": c, "lmax": lmax})
        switch = next(iter(self._reuse))
        self._sets_reuse_itself = any(_inputs.spelt(key) == _inputs.spelt(switch) for key in settings)
        self._engine = _core.engines[dtype.name](self._name, n)
        self._set(settings)
        self._engine.set_hints(
            None if coordinates is None else _inputs.coordinates_of(coordinates, dtype),
            None if null_space is None else _inputs.columns_of("null_space", null_space, dtype, n),
            None if fields is None else _inputs.fields_of(fields, n),
            None if gradient is None else _inputs.gradient_of(gradient, dtype, n))
        self._compute(_inputs.csr_of("A", copy, dtype))
        for suspicion in self.statistics["suspect_keys"] + _inputs.keys_of_others(self._name, settings):
            warnings.warn(suspicion, stacklevel=2)

    def update(self, A: Any) -> None:
        """Becomes the preconditioner of another matrix of the same shape, as in a later time step.

        It keeps the hints, and reuses the patterns and levels that still suit. If A is refused,
        this stays a preconditioner of the matrix before.
        """
        copy = _inputs.checked_copy("A", A)
        if copy.shape != self.shape:
            raise ValueError(f"A has the shape {copy.shape}, but this {self._name} is for {self.shape}.")
        csr = _inputs.csr_of("A", copy, self.dtype)
        if not self._sets_reuse_itself:
            self._set(self._reuse)
        self._compute(csr)

    @property
    def statistics(self) -> dict[str, Any]:
        """What the last set-up did, by the names of the JSON report of ``rsai-solve``.

        Among them are ``levels``, ``structure`` and ``fallbacks`` for MLRSAI, ``storage``, ``n_c``
        and ``setup_seconds``.
        """
        statistics = self._engine.statistics()
        return {"method": self._name, "nnz": statistics["nnz_a"], "setup_seconds": self._setup_seconds,
                **statistics}

    def matrix(self) -> Any:
        """A copy of M, or of FRSAI's G, as a `scipy.sparse.csr_array`. MLRSAI has none, and raises."""
        if split := self.statistics["split_lines"]:
            warnings.warn(f"This matrix inverts A without {split} of its dense rows and columns, which M @ x "
                          f"joins back. With parameters={{'{self._name.lower()}: dense lines': 'guard'}} it "
                          "is the whole preconditioner.", stacklevel=2)
        rows, columns, values = self._engine.entries()
        return scipy.sparse.csr_array((values, (rows, columns)), shape=self.shape)

    def __repr__(self) -> str:
        statistics = self.statistics
        return self._headline(f"{statistics['nnz_m']} entries, {statistics['spar']:.2f} times those of A")

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"An {self._name} cannot be pickled or copied. Build one from A where it is needed.")

    def _headline(self, details: str) -> str:
        return f"<{self.shape[0]}x{self.shape[1]} {self._name} of {self.dtype}: {details}>"

    def _set(self, settings: dict[str, str]) -> None:
        try:
            self._engine.set_parameters(settings)
        except ValueError as error:
            raise ValueError(_inputs.in_our_words(str(error))) from None

    def _compute(self, A: _inputs.Csr) -> None:
        start = time.perf_counter()
        try:
            self._engine.compute(A)
        except ValueError as error:
            raise ValueError(_inputs.in_our_words(str(error))) from None
        self._setup_seconds = time.perf_counter() - start

    def _apply(self, x: Any, adjoint: bool) -> Array:
        X: Array = x.toarray() if scipy.sparse.issparse(x) else np.asarray(x)
        if X.dtype != self.dtype:
            _inputs.require_numbers("x", X.dtype)
            if X.dtype.kind == "c" and self.dtype.kind != "c":
                return np.asarray(self._apply(X.real, adjoint) + 1j * self._apply(X.imag, adjoint))
        n = self.shape[0]
        if X.ndim not in (1, 2) or len(X) != n:
            raise ValueError(f"x has the shape {X.shape}, but needs a row for each of the {n} unknowns.")
        Y = np.empty(X.shape, self.dtype, order="F")
        if Y.size > 0:
            self._engine.apply(np.asfortranarray(X, self.dtype).reshape(n, -1), Y.reshape(n, -1), adjoint)
        return Y

    def _matvec(self, x: Any) -> Array:
        return self._apply(x, False)

    def _matmat(self, X: Any) -> Array:
        return self._apply(X, False)

    def _rmatvec(self, x: Any) -> Array:
        return self._apply(x, True)

    def _rmatmat(self, X: Any) -> Array:
        return self._apply(X, True)


class MLRSAI(Preconditioner):
    """Algebraic multigrid with an approximate inverse as its smoother: the one to start with.

    It chooses its method from A and the hints. It suits CG where A is symmetric and definite, which
    ``statistics["structure"]["symmetric"]`` confirms, and else BiCGStab or GMRES.
    `Preconditioner` describes the arguments.
    """

    _name = "MLRSAI"
    _reuse = {"mlrsai: reuse": "pattern"}

    def matrix(self) -> NoReturn:
        """Raises TypeError, since a cycle over levels is not one matrix."""
        raise TypeError("MLRSAI is a cycle over levels, not one matrix. RSAI, SPAI, PSAI and FRSAI have one.")

    def __repr__(self) -> str:
        statistics = self.statistics
        levels, structure = statistics["levels"], statistics["structure"]
        lines = [self._headline(f"method {structure['method']}, {'' if structure['symmetric'] else 'not '}"
                                f"symmetric, {len(levels)} level{'' if len(levels) == 1 else 's'}"),
                 f"{'level':>7}{'rows':>11}{'nnz(A)':>12}{'nnz(M)':>12}"]
        lines += [f"{number:7}{level['rows']:11}{level['nnz_a']:12}{level['nnz_m']:12}"
                  f"{'  solved directly' if level['is_direct'] else ''}"
                  for number, level in enumerate(levels)]
        if structure["unused"]:
            lines.append(f"  Of no use: {', '.join(structure['unused'])}")
        return "\n".join(lines + [f"  {_inputs.in_our_words(text)}" for text in statistics["fallbacks"]])


class RSAI(Preconditioner):
    """A sparse M ≈ A⁻¹, whose columns grow where their residuals are largest (Jia and Kang).

    It is not symmetric, so it suits BiCGStab and GMRES. `Preconditioner` describes the arguments.
    """

    _name = "RSAI"
    _reuse = {"rsai: initial pattern": "previous"}


class FRSAI(Preconditioner):
    """Gᴴ G with a sparse triangular G, for a symmetric or Hermitian definite A and CG.

    For a negative definite A it is -Gᴴ G. `Preconditioner` describes the arguments.
    """

    _name = "FRSAI"
    # G drops no entries, so it would grow with each update.
    _reuse = {"frsai: initial pattern": "previous", "frsai: lmax": "0"}


class SPAI(Preconditioner):
    """A sparse M ≈ A⁻¹, whose columns grow by the indices that help most (Grote and Huckle).

    `Preconditioner` describes the arguments.
    """

    _name = "SPAI"
    _reuse = {"spai: initial pattern": "previous"}


class PSAI(Preconditioner):
    """A sparse M ≈ A⁻¹, whose columns grow by the powers of A (Jia and Zhu).

    `Preconditioner` describes the arguments.
    """

    _name = "PSAI"
    _reuse = {"psai: initial pattern": "previous"}
