"""What follows from the model alone: geometry, sections, stiffnesses and loads."""
