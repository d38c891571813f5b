"""From formulas to numbers, with every digit right; and float arithmetic."""
