"""The printable case. tools/generate/case.py writes its files."""
