"""One size of each series in the paper's tables meets its limits."""

import subprocess
import sys
import unittest

from harness import ROOT


class Paper(unittest.TestCase):
    def test_quick_verification(self) -> None:
        process = subprocess.run([sys.executable, ROOT / "contrib" / "verify", "--quick"], text=True,
                                 capture_output=True)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)


if __name__ == "__main__":
    unittest.main()
