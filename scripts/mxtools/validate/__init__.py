"""`make validate`: mxsim's figures beside their references. rules.mk lists the parts, and part.py says what one is."""
