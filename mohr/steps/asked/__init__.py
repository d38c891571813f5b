"""The steps of the queries that ask about other queries."""
