"""From the chips to a Sample: finding them, reading them, and surviving their faults."""
