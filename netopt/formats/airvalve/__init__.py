"""Pipeline profiles and makers' valve tables."""
