"""What the menus open. `ui/directory.py` hands each the parts that it uses."""
