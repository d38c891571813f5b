"""Independent routes, the checks that courses demand, and the diagnosis of claims."""
