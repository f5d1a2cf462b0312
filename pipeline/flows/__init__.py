"""Everything that imports Prefect. It runs only in the processes that `pipeline.batch` starts."""
