"""The forces of one state, by the equations that a person would pick."""
