"""Everything in scripts/ that computes or draws. docs/building.md has a map of it.

Only study/ and Student's t need more than the standard library, so `make test` needs only python3.
"""

from pathlib import Path

PROJECT = Path(__file__).parents[2]
