"""The display and the buttons: the reading's views, the screens, and what draws them."""
