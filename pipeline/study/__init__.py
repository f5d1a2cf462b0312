"""Study files: read and validated once, on the way in, and written back as designs."""

from pipeline.study.csv_out import csv_text
from pipeline.study.files import read_design, read_study
from pipeline.study.girder.schedules import plates_csv
from pipeline.study.girder.write import design_toml

__all__ = ["csv_text", "design_toml", "plates_csv", "read_design", "read_study"]
