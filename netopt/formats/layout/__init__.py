"""Reading what a layout is chosen from: hydrants, corridors, avoided areas and the ground."""
