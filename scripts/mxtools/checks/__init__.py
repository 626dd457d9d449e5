"""Commands that pass or fail, a module each."""
