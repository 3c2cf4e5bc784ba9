"""What screens are made of: drawing, number formats, menus and editors."""
