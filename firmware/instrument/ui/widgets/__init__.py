"""What screens are made of: menus, pages, editors and graphs. Loaded only while one is open."""
