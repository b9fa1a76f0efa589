"""Every case in prm/ is accepted."""

import unittest

from checks import PRM
from harness import run

# The largest boxes take gigabytes to set up. On a coarse one, only the limiter keeps the density positive.
COARSE = {"mesh/subdivisions": 4, "discretization/limiter": "bounds"}


class ParameterFiles(unittest.TestCase):
    def test_every_case_passes_the_check(self) -> None:
        for case in sorted(PRM.rglob("*.prm")):
            if case.parent.name != "parts":
                with self.subTest(case=str(case.relative_to(PRM))):
                    run(case, COARSE, options=["--check"])


if __name__ == "__main__":
    unittest.main()
