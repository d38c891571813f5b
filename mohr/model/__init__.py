"""The structure as frozen parts; reading, checking and writing model files."""
