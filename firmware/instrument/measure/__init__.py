"""From a raw sample to a reading. No hardware and no files, so a computer runs it on logs."""
