"""Installing, from the build, from the .deb and from a clone; and the commands in the documents."""
import os
import re
import shutil
import sys

from harness import ALL_TOOLS, BUILD, GRAPH, PLAIN_PATH, ROOT, CliTest

# The sources have just been compiled. A clone takes those objects, and still configures, links and installs.
REUSE_OBJECTS = """#!/bin/sh
for word; do [ "$last" = -o ] && object=$word; last=$word; done
cp "{old}${{PWD#{new}}}/$object" "$object" 2>/dev/null || exec "$@"
"""


def commands_in(document):
    return [line for block in re.findall(r"^```sh\n(.*?)^```", document.read_text(), re.M | re.S)
            for line in block.replace("\\\n", "").splitlines()]


class Install(CliTest):
    def check_prefix(self, prefix):
        environment = {**os.environ, "PATH": f"{prefix}/bin:{PLAIN_PATH}"}
        self.assertIn("optimal\t3\t3\tilp", self.text("mfd-ilp --engine cbc -f tsv", GRAPH, env=environment))
        self.write("g.graph", GRAPH)
        self.assertIn("paths = 3", self.text(f"make -f {prefix}/share/mfd/Makefile.wrap g.paths && cat g.paths",
                                             env={**os.environ, "PATH": PLAIN_PATH}))
        if (BUILD / "python").is_dir():
            (site,) = prefix.glob("lib/python3*/*-packages")
            program = "import mfd; print(mfd.decompose([(0, 1, 2)]).status)"
            self.assertEqual(self.text(f"PYTHONPATH={site} {sys.executable} -Bc '{program}'"), "optimal\n")
            self.assertTrue((site / "mfd/py.typed").exists() and (site / "mfd/_core.pyi").exists())
        for tool in ALL_TOOLS:
            page = (prefix / f"share/man/man1/{tool}.1").read_text().replace("\\-", "-")
            common = (prefix / "share/man/man7/mfd.7").read_text().replace("\\-", "-")
            for option in re.findall(r"--[a-z-]+", self.text(f"{tool} --help").partition("Example:")[0]):
                self.assertIn(option, page + common, tool)
        complete = f". {prefix}/share/bash-completion/completions/mfd-ilp; _mfd mfd-ilp {{}}; echo ${{{{COMPREPLY[*]}}}}"
        self.assertEqual(self.text(complete.format("--ti mfd-ilp")), "--time-limit\n")
        self.assertEqual(self.text(complete.format("s --engine")), "search\n")

    def test_a_moved_prefix_serves_tools_and_programs(self):
        self.run_shell(f"cmake --install {BUILD} --prefix first && mv first prefix")
        self.check_prefix(self.dir / "prefix")
        self.run_shell("cmake -S prefix/share/doc/mfd/examples/library -B app -DCMAKE_PREFIX_PATH=$PWD/prefix"
                       " && cmake --build app")
        self.assertEqual(self.text("app/decompose"), "7 0 1 3 5 6\n4 0 2 3 4 6\n1 0 2 3 5 6\n")
        self.assertEqual(self.text("app/decompose 1 2 4 | wc -l"), "5\n")

    def test_the_deb(self):
        self.run_shell(f"cpack --config {BUILD}/CPackConfig.cmake -B . && dpkg-deb -x mfd_*.deb root")
        depends = self.text("dpkg-deb -f mfd_*.deb Depends")
        for package in ("coinor-libcbc", "libhts", "libtbb", "zlib1g"):
            self.assertIn(package, depends)
        self.run_shell("cd root/usr/share && gzip -d man/*/* doc/mfd/changelog.gz && test -s doc/mfd/copyright")
        self.check_prefix(self.dir / "root/usr")
        self.assertEqual((self.dir / "root/usr/lib/python3/dist-packages/mfd").is_dir(), (BUILD / "python").is_dir())

    def test_the_readme_from_a_clone(self):
        # The working tree becomes a repository of its own, so that this needs no commit and no .git.
        shutil.copytree(ROOT, self.dir / "origin", ignore=shutil.ignore_patterns("build*", ".git"))
        self.run_shell("cd origin && git init -q && git add -A && git -c user.name=t -c user.email=t commit -qm t"
                       " && cd .. && git clone -q file://$PWD/origin clone && rm -rf origin")
        launcher = self.write("reuse", REUSE_OBJECTS.format(old=BUILD, new=self.dir.resolve() / "clone/build"))
        launcher.chmod(0o755)
        environment = {**os.environ, "PATH": f"{self.dir}/clone/build/bin:{PLAIN_PATH}", "HOME": str(self.dir),
                       "MFD_CMAKE_FLAGS": f"-DCMAKE_CXX_COMPILER_LAUNCHER={launcher}"}
        commands = commands_in(ROOT / "README.md")
        for line in self.text(f"cd clone && {commands[0]}", env=environment).splitlines()[-4:]:
            self.assertIn(f"   {line}\n", (ROOT / "README.md").read_text())
        self.assertLess(self.err.count("\n"), 5)
        self.assertRegex(commands[1], r"^make -f Makefile.wrap test\b")  # that one is running now
        for command in commands[2:]:
            if command.startswith("make -C examples/"):  # they need more packages, so .ci/run runs them
                self.assertIn(command, (ROOT / ".ci/run").read_text())
                continue
            self.run_shell(f"cd clone && {command}", env=environment)
        shutil.rmtree(self.dir / "clone")
        self.check_prefix(self.dir / ".local")

    def test_the_manuals_examples(self):
        shutil.copytree(ROOT / "examples", self.dir, dirs_exist_ok=True)
        commands = [command for page in sorted((ROOT / "man").glob("*.md")) for command in commands_in(page)]
        self.assertGreaterEqual(len(commands), len(ALL_TOOLS))
        for command in commands:
            self.run_shell(command)
            self.assertEqual(self.err, "", command)
