from functools import cache

import pytest
from hypothesis import settings

import awarenet

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.register_profile("fuzz", deadline=None, max_examples=30_000, database=None)
settings.load_profile("seeded")

pytest.register_assert_rewrite("support")


@pytest.fixture(scope="session")
def model():
    """Load a published model once."""
    return cache(awarenet.load_model)
