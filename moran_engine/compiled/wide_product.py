"""The upper half of the product of two 64-bit words, which is one instruction once compiled."""

from functools import cached_property
from typing import Any

import numpy as np


class _HighProduct:
    def __call__(self, left: Any, right: Any) -> Any:
        return np.uint64((int(left) * int(right)) >> 64)

    @cached_property
    def _numba_type_(self) -> Any:
        """numba asks for this when a kernel calls it."""
        from llvmlite import ir
        from numba import types
        from numba.core.registry import cpu_target
        from numba.extending import intrinsic

        def generate(_target: Any, builder: Any, _signature: Any, arguments: Any) -> Any:
            wide = ir.IntType(128)
            product = builder.mul(*(builder.zext(argument, wide) for argument in arguments))
            return builder.trunc(builder.lshr(product, wide(64)), ir.IntType(64))

        def typed(_context: Any, _left: Any, _right: Any) -> Any:
            return types.uint64(types.uint64, types.uint64), generate

        self._intrinsic = intrinsic(typed)
        cpu_target.typing_context.refresh()
        return cpu_target.typing_context.resolve_value_type(self._intrinsic)


high_product = _HighProduct()
