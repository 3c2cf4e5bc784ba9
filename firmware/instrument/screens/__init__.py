"""The screens. All but `home` are loaded when opened, and freed when closed."""
