"""Lets `python -m hygro` stand in for the `hygro` command."""

from hygro.cli import main

raise SystemExit(main())
