"""What screens are made of: menus, pages, editors and graphs."""
