"""What a run needs around its Prefect flow: processes, progress and the index page.

    command ─┬─ server         Prefect's API, unless PREFECT_API_URL names one
             └─ flow process ─── workers, which never import Prefect

Prefect fixes its settings on import, from the environment and the working folder. In a process
of its own the flow gets ours, and the caller's stay as they were. The command sends it one order
and shows the events that come back. Every process ends when the one above it is gone.
"""
