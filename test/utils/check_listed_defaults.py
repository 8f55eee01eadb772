"""Usage: check_listed_defaults.py EXAMPLES-TO-RUN EXECUTABLE...

ns-3's campaign manager SEM passes every flag that --PrintHelp lists, with its default, and starts
the program without a PATH. This does the same, and holds each run to the one without those flags.
"""

import os
import re
import runpy
import subprocess
import sys


def run(command):
    environment = {"LD_LIBRARY_PATH": os.environ.get("LD_LIBRARY_PATH", "")}
    return subprocess.run(command, env=environment, capture_output=True, text=True, input="")


def list_defaults(executable):
    """SEM takes a line's last --NAME: or --NAME= for the flag, and its last [...] for the value."""
    text = run([executable, "--PrintHelp"]).stdout
    defaults = {}
    for line in text.split("Program Options:")[1].split("General Arguments")[0].splitlines():
        if line.strip():
            assert line.count("--") == 1, line
            defaults[line.split("--")[1].split(":")[0]] = re.findall(r"\[([^][]*)\]", line)[-1]
    for name, value in re.findall(r"--(\w+)=\[(.*)\]", run([executable, "--PrintGlobals"]).stdout):
        defaults[name] = value
    return defaults


def check(executable, flags):
    defaults = list_defaults(executable)
    own = {flag[2:].split("=")[0] for flag in flags}
    listed = [f"--{name}={value}" for name, value in defaults.items() if name not in own]
    # The help comes after every flag has been read.
    assert run([executable, *listed, "--help"]).returncode == 0, executable
    if not flags and not executable.endswith(("-pattern", "-impedance")):
        return
    quiet = ["--ns3::MampCodebookHelper::ShowProgress=false"]
    alone, with_all = (run([executable, *quiet, *flags, *more]) for more in ([], listed))
    assert (alone.returncode, with_all.returncode) == (0, 0), (executable, with_all.stderr)
    assert with_all.stderr == alone.stderr, (executable, with_all.stderr)
    assert with_all.stdout == alone.stdout, executable


def main():
    quick = {}
    for command, _, _ in runpy.run_path(sys.argv[1])["cpp_examples"]:
        quick[command.split()[0]] = command.split()[1:]
    del quick["mamp-training-cost"]  # it prints times
    quick["mamp-calibration"] = ["--ues=30"]
    # With a design, which the bare defaults would override, and its solver.
    quick["mamp-umi-throughput"] = "--design=pin-16 --bits=2 --samples=100 --ues=2".split()
    for executable in sys.argv[2:]:
        check(executable, quick.get(re.search(r"mamp-[a-z-]*$", executable).group(), []))


main()
