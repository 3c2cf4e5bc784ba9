"""Which files go on a board."""

from hygro.build.archive import archived_files
from hygro.build.compiler import compile_sources
from hygro.build.record import RECORD, write_record
from hygro.build.source import MAIN, Source, SourceError, installed_source
from hygro.build.targets import SMALL_HEAPS


def board_files(
    board: str,
    architecture: str | None,
    editable: bool = False,
    source: Source | None = None,
    compact: bool = False,
) -> dict[str, bytes]:
    """Path to content. `architecture` is mpy-cross's name for the machine code, or None.

    An editable build holds the sources, and so no machine code. A small heap is always compact.
    """
    source, compact = source or installed_source(), compact or board in SMALL_HEAPS
    texts = source.read() | {"boards/chosen.py": f'NAME = "{board}"\n'}
    main = {MAIN: texts.pop(MAIN)}
    files = {MAIN: main[MAIN].encode()}
    try:
        # A mistake is easier to read here than on the board, or in a merged module.
        compile_sources(main | texts if editable or compact else main, None)
        if not editable:
            return files | archived_files(texts, architecture, compact)
    except SourceError as error:
        raise SourceError(source.locate(error.path), error.line, error.reason) from error
    files |= {f"lib/{path}": text.encode() for path, text in texts.items()}
    return {RECORD: write_record(files), **files}
