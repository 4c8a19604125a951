"""The sample design, and the variances, intervals and tests that allow for it."""
