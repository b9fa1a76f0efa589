"""The first few of the generated flows, on one or two ranks. contrib/trial runs any number."""

import unittest

from everyday import FAMILIES, channel, creeping, generate, layers, oscillating_column, porous_plug, stream


class EverydayFlows(unittest.TestCase):
    def test_two_of_each_family(self) -> None:
        cases = map(generate, range(20 * len(FAMILIES)))
        # Tetrahedra of degree 2 take ten times as long as the rest.
        quick = [case for case in cases if not (case.dimension == 3 and case.is_simplex and case.degree > 1)]
        for family in FAMILIES:
            for case in [case for case in quick if case.family == family.__name__][:2]:
                with self.subTest(case.name):
                    self.assertEqual(case.faults(), [])

    def test_hard_cases(self) -> None:
        for kind, family, seed in (("fluid leaves through a velocity boundary", channel, 1328),
                                   ("fluid enters needles", oscillating_column, 1250),
                                   ("creeping flow is free to drift", creeping, 1183),
                                   ("two ranks' round-off meets thirty growing steps", creeping, 41369),
                                   ("a dye diffuses in layers at rest", layers, 44086),
                                   ("a stream enters almost straight", stream, 11123),
                                   ("a drop undershoots at degree 1", stream, 20023),
                                   ("and at degree 2", stream, 22077),
                                   ("all motion ends at a kink, in a stiff drag", porous_plug, 70204)):
            with self.subTest(kind):
                self.assertEqual(generate(seed, family).faults(), [])


if __name__ == "__main__":
    unittest.main()
