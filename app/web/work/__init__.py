"""All that runs in worker processes, and the processes themselves."""
