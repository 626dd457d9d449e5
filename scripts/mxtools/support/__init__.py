"""What the commands share. Nothing here imports from the rest of the package."""
