"""Chooses how each string is stored, which mpy-cross would do by its length.

An interned string takes 20 bytes less and compares at once, but never leaves RAM. So the core's
strings are interned and the parts' are not. Each is compiled as a stand-in of the length that gets
that result, and then put back. The format is in MicroPython's docs/reference/mpyfiles.rst.
"""

import ast

_LONGEST_BY_DEFAULT = 10  # that mpy-cross interns
_LONGEST_INTERNED = 255
_LONGEST_COMMON = 1  # many parts have such strings, so they may as well stay
_STRING_OBJECT = b"\x05"


class Strings(ast.NodeTransformer):
    """Visit a module's statements, compile them, and `restore` the result."""

    def __init__(self, interned: bool) -> None:
        self._interned = interned
        self._stand_ins: dict[str, str] = {}

    def stand_ins(self) -> list[str]:
        """A string in a constant tuple is interned only if the module has it outside one too."""
        return list(self._stand_ins.values())

    def restore(self, mpy: bytes) -> bytes:
        for text, stand_in in self._stand_ins.items():
            old, new = stand_in.encode(), text.encode()
            mpy = mpy.replace(_STRING_OBJECT + _stored(old, 1), _STRING_OBJECT + _stored(new, 1))
            mpy = mpy.replace(_stored(old, 2), _stored(new, 2))
            if old in mpy:
                raise ValueError(f"mpy-cross has stored {text!r} in an unknown way")
        return mpy

    def visit_JoinedStr(self, node: ast.JoinedStr) -> ast.AST:
        return node

    def visit_Constant(self, node: ast.Constant) -> ast.AST:
        if not isinstance(node.value, str):
            return node
        length = len(node.value.encode())
        if length <= _LONGEST_COMMON:
            return node
        if length > (_LONGEST_INTERNED if self._interned else _LONGEST_BY_DEFAULT):
            return node
        digits = 4 if self._interned else _LONGEST_BY_DEFAULT
        stand_in = f"~^{len(self._stand_ins):0{digits}}^~"
        return ast.Constant(self._stand_ins.setdefault(node.value, stand_in))


def _stored(data: bytes, scale: int) -> bytes:
    """After its length, seven bits a byte. The table of interned strings doubles that."""
    high, low = divmod(scale * len(data), 128)
    return bytes([0x80 | high, low] if high else [low]) + data + b"\0"
