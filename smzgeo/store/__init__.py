"""Result folders: staging files so that no run is lost, run.json, and reopening a result."""
