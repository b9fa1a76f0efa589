"""The first few of the generated combinations, on up to three ranks. contrib/trial runs any number."""

import unittest

from combined import Trial


class CombinedFlows(unittest.TestCase):
    def test_a_disguise_changes_nothing(self) -> None:
        for seed in range(8):
            with self.subTest(seed):
                self.assertEqual(Trial(seed).faults(), [])


if __name__ == "__main__":
    unittest.main()
