"""Prints the directory, within the prefix that is given, from which this Python imports packages."""
import os
import site
import sys

prefix = os.path.abspath(sys.argv[1])
known = [path for path in (*site.getsitepackages(), site.getusersitepackages()) if path.startswith(f"{prefix}/lib")]
print(os.path.relpath(known[0], prefix) if known else f"lib/python3.{sys.version_info.minor}/site-packages")
