"""The values of symbols for many rows at once, as a sweep or a grid gives them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, TypeAlias

from mohr.algebra.numeric.evaluate import Scalar, as_written

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Array: TypeAlias = "NDArray[np.float64]"
ExactArray: TypeAlias = "NDArray[np.object_]"  # of rationals and formulas
Column: TypeAlias = "Array | list[float] | Scalar"  # a value for each row, or one for all


class Columns(Mapping[str, Column]):
    """Values by symbol's name: flat float arrays of one length, or single exact numbers."""

    def __init__(
        self,
        given: Mapping[str, Column],
        exact: Mapping[str, ExactArray] | None = None,
        shape: tuple[int, ...] = (),
    ) -> None:
        """`exact` has the entries of arrays whose floats are rounded, as those of 1/3 and 30°."""
        import numpy as np

        self.exact = exact or {}
        self.fixed: dict[str, Scalar] = {}
        arrays = {}
        for name, value in given.items():
            if isinstance(value, list | np.ndarray):
                arrays[name] = np.asarray(value, float)
            elif isinstance(value, float):
                self.fixed[name] = as_written(value)
            else:
                self.fixed[name] = value
        shapes = [array.shape for array in arrays.values()]
        self.shape: tuple[int, ...] = np.broadcast_shapes(shape, *shapes)
        self.size = math.prod(self.shape)
        self.arrays: dict[str, Array] = {
            name: np.broadcast_to(array, self.shape).reshape(-1) for name, array in arrays.items()
        }
        self._signs: dict[str, int] = {}

    def __getitem__(self, name: str) -> Column:
        return self.arrays[name] if name in self.arrays else self.fixed[name]

    def __iter__(self) -> Iterator[str]:
        return iter([*self.arrays, *self.fixed])

    def __len__(self) -> int:
        return len(self.arrays) + len(self.fixed)

    def sign(self, name: str) -> int:
        """1 or -1 where all of an array has that sign; else 0."""
        if name not in self._signs:
            self._signs[name] = _common_sign(self.arrays[name])
        return self._signs[name]

    def rows(self, chosen: NDArray[np.intp]) -> Columns:
        """Only some rows, by their numbers."""
        if len(chosen) == self.size:
            return self
        arrays = {name: array[chosen] for name, array in self.arrays.items()}
        exact = {name: array[chosen] for name, array in self.exact.items()}
        return Columns({**self.fixed, **arrays}, exact, (len(chosen),))

    def entry(self, name: str, row: int) -> Scalar:
        """One value of an array, exactly."""
        return self.exact[name][row] if name in self.exact else as_written(self.arrays[name][row])


def _common_sign(array: Array) -> int:
    if array.min(initial=1) > 0:
        return 1
    return -1 if array.max() < 0 else 0
