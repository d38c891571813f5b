"""Answers to the queries that ask about other queries. There is one class for each kind."""

from mohr.questions.asked.kinds import answer_to

__all__ = ["answer_to"]
