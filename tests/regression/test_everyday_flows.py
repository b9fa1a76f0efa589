"""The first few of the generated flows, on one or two ranks. contrib/trial runs any number."""

import unittest

from everyday import FAMILIES, generate


class EverydayFlows(unittest.TestCase):
    def test_three_of_each_family(self) -> None:
        cases = map(generate, range(20 * len(FAMILIES)))
        # Tetrahedra of degree 2 take ten times as long as the rest.
        quick = [case for case in cases if not (case.dimension == 3 and case.is_simplex and case.degree > 1)]
        for family in FAMILIES:
            for case in [case for case in quick if case.family == family.__name__][:3]:
                with self.subTest(case.name):
                    self.assertEqual(case.faults(), [])


if __name__ == "__main__":
    unittest.main()
