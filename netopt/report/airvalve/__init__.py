"""Air valve schedules and long sections."""
