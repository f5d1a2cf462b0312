"""A study's result files and its summary in the terminal.

The modules here are the frame that any kind of study can use; `girder` fills it for a girder.
"""

from pipeline.report.girder.files import write_results
from pipeline.report.girder.terminal import print_summary

__all__ = ["print_summary", "write_results"]
