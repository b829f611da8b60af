"""The --sshlogin recipe, against a throwaway sshd on loopback."""
import os
import socket
import unittest
from pathlib import Path

from harness import BUILD, ROOT, CliTest, many_graphs, wait_until

SSHD = Path("/usr/sbin/sshd")


@unittest.skipUnless(SSHD.exists(), "skipped: openssh-server is not installed")
class Hosts(CliTest):
    def start_server(self):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        if os.geteuid() == 0:
            os.makedirs("/run/sshd", exist_ok=True)  # sshd insists on it when run as root
        self.run_shell("ssh-keygen -q -t ed25519 -N '' -f host && ssh-keygen -q -t ed25519 -N '' -f user")
        self.write("config", f"ListenAddress 127.0.0.1:{port}\nHostKey {self.dir}/host\nPidFile none\nStrictModes no\n"
                   f"AuthorizedKeysFile {self.dir}/user.pub\nPasswordAuthentication no\n"
                   f"KbdInteractiveAuthentication no\nSetEnv HOME={self.dir}\n")
        self.start(SSHD, "-D", "-f", self.dir / "config", "-E", self.dir / "log")
        log = self.dir / "log"
        wait_until(lambda: log.exists() and "listening" in log.read_text())
        return port

    def test_the_joined_results_equal_a_single_run(self):
        login = (f"2/ssh -F none -q -p {self.start_server()} -i {self.dir}/user -o BatchMode=yes "
                 "-o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null 127.0.0.1")
        graphs = many_graphs(60)
        command = f"HOME=$PWD MFD_ILP={BUILD}/bin/mfd-ilp {ROOT}/examples/parallel-hosts.sh '{login},1/:' 4k"
        self.assertEqual(self.text(command, graphs), self.text("mfd-ilp", graphs))
        self.assertIn("Accepted publickey", (self.dir / "log").read_text())
