"""Links the instrument into one module that stays in RAM, and parts that come and go.

Stock MicroPython keeps a module's bytecode, imports and names in RAM, and the names for good.
The linker merges what is always needed, drops what nothing uses, and lets unrelated names share
one. The source stays ordinary Python, which the simulator runs as it is written.

    program   reads the modules as definitions, with `scopes` to say what each name means
    usage     finds those that are used
    placing   chooses the part that holds each
    naming    gives them their new names
    writing   makes each part's source, and `strings` chooses how its strings are stored
    pack      puts the compiled parts in one file, for `instrument.parts` to load

What it cannot follow, it refuses: a statement at the top of a module that defines nothing, and a
`global`, `nonlocal`, class or plain `import` inside a function. It takes on trust that a global in
capitals never changes, and that an attribute reached by a string has that string in the source.
"""
