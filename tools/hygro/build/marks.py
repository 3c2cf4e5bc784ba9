"""Reads the `# compile:` lines that say what the build is to do with a function.

`machine_code` acts on "native", "viper" and "inline", and `linking` on "on demand".
"""

import ast
import re

_MARK = re.compile(r"\s*# compile: (.*?)\s*$")
_KNOWN = ("native", "viper", "inline", "inline bytecode", "on demand")


def marked_functions(source: str, module: ast.Module) -> dict[ast.FunctionDef, list[str]]:
    """The words above each function that has any."""
    functions = {
        min(part.lineno for part in (node, *node.decorator_list)): node
        for node in ast.walk(module)
        if isinstance(node, ast.FunctionDef)
    }
    marked = {}
    for number, line in enumerate(source.splitlines(), start=1):
        if mark := _MARK.match(line):
            if mark[1] not in _KNOWN or number + 1 not in functions:
                raise ValueError(
                    f"line {number}: '# compile:' goes directly above a def, with one of: "
                    + ", ".join(_KNOWN)
                )
            marked[functions[number + 1]] = mark[1].split()
    return marked
