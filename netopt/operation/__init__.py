"""How a finished design behaves: random hydrant use, surge, and air along its lines."""
