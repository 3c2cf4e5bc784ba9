"""One module for each `hygro` command, with `add_arguments(parser)` and `run(arguments)`."""
