"""The .deb under Debian's checker, where that is installed."""
import shutil
import unittest

from harness import BUILD, CliTest


class Lintian(CliTest):
    @unittest.skipUnless(shutil.which("lintian"), "skipped: lintian is not installed")
    def test_the_deb_passes_lintian(self):
        self.run_shell(f"cpack --config {BUILD}/CPackConfig.cmake -B . && lintian --fail-on error,warning mfd_*.deb >&2")
