"""What `hygro calc` and `hygro process` are made of: typed values in, tables out."""
