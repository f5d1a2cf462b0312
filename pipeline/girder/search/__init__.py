"""The search for a study's best girders."""

from pipeline.girder.search.stages import search

__all__ = ["search"]
