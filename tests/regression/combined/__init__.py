"""A seeded generator of flows that combine any features, and whose answers nobody knows.

A Recipe is such a flow, without units. It is run plainly, and then through a Disguise: changes that must
change nothing. This is metamorphic testing. To add a feature, draw it in recipe.py and write it in case.py.
"""

from .judge import Trial

__all__ = ["Trial"]
