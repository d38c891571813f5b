"""What every room uses: limits, progress bars, the lock, and translated sentences."""
