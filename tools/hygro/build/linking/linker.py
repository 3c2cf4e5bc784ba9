"""From a program's sources to its core and its file of parts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from hygro.build.compiler import compile_texts
from hygro.build.linking.naming import choose_names
from hygro.build.linking.pack import pack
from hygro.build.linking.placing import DEFERRED, FETCH, Placing
from hygro.build.linking.program import Program
from hygro.build.linking.scopes import LOAD
from hygro.build.linking.usage import Usage
from hygro.build.linking.writing import Writer

_PARTS_FILE = "parts.bin"
_FILE_NAME = "<linked>"


@dataclass(frozen=True)
class Plan:
    core_module: str  # the name by which the core is imported
    resident: Sequence[str]  # the modules of the core, which has all that they import too
    exports: Mapping[str, str]  # for code outside the program: a name in the core, and its symbol
    public: Sequence[str] = ()  # attributes which that code uses
    interned: Sequence[str] = ()  # strings that will be in RAM throughout, wherever they are made


def link(sources: Mapping[str, str], plan: Plan, architecture: str | None) -> dict[str, bytes]:
    """The two files, by path. `sources` is by module name, and has `instrument.parts`."""
    sources = {**sources, "instrument.modules": sources["instrument.parts"]}
    program = Program(sources, ["instrument.modules", *plan.resident], bool(architecture))
    entries = [*plan.exports.values(), LOAD, FETCH, DEFERRED]
    placing = Placing(Usage(program, entries, plan.public), entries)
    writer = Writer(placing, choose_names(placing), plan.core_module)
    written = [writer.core(plan.exports, plan.interned), *map(writer.part, placing.parts)]
    # All have one file name, and their lines are numbered through.
    texts, origins = [], []
    for source in written:
        texts.append((_FILE_NAME, "\n" * len(origins) + source.text))
        origins += source.origins
    compiled = compile_texts(texts, architecture)
    core, *parts = (source.strings.restore(mpy) for source, mpy in zip(written, compiled))
    modules = [part.module for part in placing.parts if part.module]
    path = "lib/" + plan.core_module.replace(".", "/")
    return {
        f"{path}.mpy": core,
        f"{path.rpartition('/')[0]}/{_PARTS_FILE}": pack(modules, parts, origins),
    }
