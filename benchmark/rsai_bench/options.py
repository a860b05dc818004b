"""The command line."""

import argparse
import math
from pathlib import Path
from typing import Callable, NoReturn, TypeVar

from .catalogue import usual_folder
from .compare import SOLVERS, USUAL_METHODS, compare
from .engineering import ENGINEERING_PARTS, engineering
from .paper import TABLES, paper
from .python_package import python_package
from .ratios import apply, kernel, memory, reader, refresh
from .releases import releases
from .reports import Report
from .scaling import counts, growth, parallel
from .scorecard import SCORECARD_PARTS, scorecard
from .speed import SPEED_PARTS, speed
from .study import Study
from .symmetric import SYMMETRIC_PARTS, symmetric
from .systems import SYSTEMS_PARTS, systems
from .trials import METHODS
from .worker import Fatal

Item = TypeVar("Item")

COMMANDS: dict[str, tuple[Callable[[Study], Report], str]] = {
    "compare": (compare, "RSAI and MLRSAI beside their peers; the default command"),
    "kernel": (kernel, "the fast kernel against the reference kernel, with the paper's settings"),
    "refresh": (refresh, "new values on the last pattern against a full set-up"),
    "apply": (apply, "apply() against a plain Tpetra product with as many entries"),
    "memory": (memory, "peak memory against the bytes of A and M"),
    "parallel": (parallel, "set-up on several ranks and threads against one core"),
    "growth": (growth, "the times of a large problem against a small one"),
    "counts": (counts, "iterations, collective calls, rounds, bytes and work for each number of ranks"),
    "reader": (reader, "our Matrix Market reader against Tpetra's"),
    "paper": (paper, "tables 2 to 6 of the paper, and its figure"),
    "symmetric": (symmetric, "MLRSAI and FRSAI under CG, beside BoomerAMG and FSAI"),
    "systems": (systems, "MLRSAI on finite element systems, beside multigrid, ILUT and UMFPACK"),
    "engineering": (engineering, "MLRSAI on shells, contact, magnets and reservoirs, beside its peers"),
    "speed": (speed, "MLRSAI against the quicker of ILUT and BoomerAMG, and with reuse"),
    "scorecard": (scorecard, "the headline figures of MLRSAI, in one table"),
    "python": (python_package, "the Python package against C++, and beside PyAMG and SciPy's spilu"),
    "releases": (releases, "times and collective calls beside those of another build"),
}
# The commands that run on generated systems, and what --parts chooses from.
PARTS = {"symmetric": list(SYMMETRIC_PARTS), "systems": list(SYSTEMS_PARTS), "speed": list(SPEED_PARTS),
         "scorecard": list(SCORECARD_PARTS), "engineering": list(ENGINEERING_PARTS)}
OWN_RANKS = ("memory", "parallel", "counts", "releases", "python", *PARTS)
PEERS = ["boomeramg", "muelu", "ilut", "umfpack"]


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Fatal(f"{message} (see {self.prog} --help)")


def positive(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 2**31:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number from 1 to {2**31 - 1}")
    return int(text)


def seconds(text: str) -> float:
    if not math.isfinite(float(text)) or not 0 <= float(text) <= 1e6:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds from 0 to 1e6")
    return float(text)


def setting(text: str) -> tuple[str, str]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip().lower().startswith(("rsai:", "mlrsai:", "frsai:", "spai:", "psai:")):
        raise argparse.ArgumentTypeError(f"'{text}' is not like 'rsai: epsilon=0.2'")
    return key.strip(), value.strip()


def sized_name(text: str) -> str:
    name, colon, size = text.partition(":")
    return f"{name}:{positive(size)}" if colon else name


def program(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"'{text}' is not a file: give the rsai-measure of a build")
    return Path(text).absolute()


def one_of(*choices: str) -> Callable[[str], str]:
    def check(text: str) -> str:
        if text.lower() not in choices:
            raise argparse.ArgumentTypeError(f"'{text}' is not one of {', '.join(choices)}")
        return text.lower()

    return check


def list_of(item: Callable[[str], Item]) -> Callable[[str], list[Item]]:
    return lambda text: [item(part.strip()) for part in text.split(",")]


def parser_for(command: str) -> Parser:
    others = "\n".join(f"  {name:13}{summary}" for name, (_, summary) in COMMANDS.items())
    parser = Parser(prog=f"rsai-bench {command}", description=COMMANDS[command][1],
                    epilog=f"commands, each with its own --help:\n{others}" if command == "compare" else None,
                    formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.set_defaults(ranks=1, set=[], repeats=1, enough=0, cpu_time=False, max_iterations=1000)
    add = parser.add_argument
    if command not in ("paper", "reader", "growth", *PARTS):
        add("paths", nargs="*", type=Path, metavar="FOLDER|FILE", help="matrices; subfolders count too")
        add("--problem", action="append", default=[], metavar="NAME:N",
            help="generate laplace:N, convdiff3d:N, arrow:N, recirculation:N[:VISCOSITY], "
                 "reservoir:N[:SEED] or oseen:N[:VISCOSITY]; may be repeated")
    if command in ("compare", "kernel", "refresh", "apply", "releases"):
        add("--large", type=int, default=50_000, metavar="N",
            help="means are over the matrices with more entries than this (%(default)s)")
        add("--only-large", action="store_true", help="do not run the other matrices")
    if command in ("refresh", "growth", "counts", "memory", "parallel"):
        add("--method", type=one_of("rsai", "mlrsai"), default="rsai", metavar="NAME",
            help="rsai or mlrsai (%(default)s)")
    if command not in ("paper", "reader"):
        add("--set", action="append", type=setting, metavar="'KEY=VALUE'",
            help="a parameter of RSAI, MLRSAI, FRSAI, SPAI or PSAI, with its prefix; may be repeated")
    if command == "memory" or command not in OWN_RANKS:
        add("--ranks", type=positive, metavar="N", help="start this many MPI ranks (1)")
    if command not in ("memory", "counts"):
        add("--repeats", type=positive, default=5, metavar="N", help="runs for each median (%(default)s)")
        add("--enough", type=seconds, default=60 if command in ("parallel", "growth", "reader") else 5,
            metavar="SECONDS", help="stop repeating what has taken this long in all (%(default)s)")
    if command not in ("memory", "counts", "parallel"):
        add("--cpu-time", action="store_true", help="report CPU time, which a busy machine disturbs less")
    has_peers = command in ("compare", "releases", *PARTS)
    if command in ("compare", "python", *PARTS):
        add("--max-iterations", type=positive, metavar="N", help="of each solve (%(default)s)")
    add("--time-limit", type=seconds, default=90 if has_peers else 0, metavar="SECONDS",
        help="give up a set-up or solve that takes longer; 0 is no limit (%(default)s)")
    add("--json", action="store_true", help="print one JSON object instead of Markdown")
    if command in PARTS:
        add_system_options(PARTS[command], parser)
    add_own_options(command, parser)
    return parser


def add_folder_option(parser: Parser) -> None:
    parser.add_argument("--folder", type=Path, default=usual_folder(), metavar="FOLDER",
                        help="where generated systems are kept (%(default)s)")


def add_system_options(parts: list[str], parser: Parser) -> None:
    add = parser.add_argument
    add("--only", action="extend", type=list_of(sized_name), metavar="NAME[:N]",
        help="run this system, with N cells along a side; may be a list, and may be repeated")
    add("--parts", type=list_of(one_of(*parts)), default=parts, metavar="A,B",
        help=f"of {', '.join(parts)} (all)")
    add_folder_option(parser)
    if "larger" in parts:
        add("--larger-folder", type=Path, metavar="FOLDER",
            help="where those with four times the rows are kept (larger/ in that folder)")


def add_own_options(command: str, parser: Parser) -> None:
    add = parser.add_argument
    if command == "python":
        parser.set_defaults(large=0, only_large=False)
    elif command == "compare":
        add("--methods", type=list_of(one_of(*METHODS)), metavar="A,B",
            help=f"of {', '.join(METHODS)} (the first {len(USUAL_METHODS)})")
        add("--solver", type=one_of(*SOLVERS), metavar="NAME",
            help="bicgstab or cg (CG for FRSAI and FSAI, and BiCGStab for the others)")
    elif command == "symmetric":
        add("--baseline", type=program, metavar="PATH", help="the rsai-measure of another build")
    elif command in ("systems", "engineering"):
        add("--peers", type=list_of(one_of(*PEERS)), default=PEERS, metavar="A,B",
            help=f"of {', '.join(PEERS)} (all)")
    elif command == "scorecard":
        add("paths", nargs="*", type=Path, metavar="FOLDER|FILE", help="real matrices; subfolders count too")
    elif command == "releases":
        add("--baseline", type=program, required=True, metavar="PATH",
            help="the rsai-measure of another build")
        add("--methods", type=list_of(one_of("rsai", "mlrsai")), default="rsai,mlrsai", metavar="A,B",
            help="of rsai, mlrsai (both)")
        add("--rank-counts", type=list_of(positive), default="1,2", metavar="N,N",
            help="how many ranks to start, in turn (%(default)s)")
    elif command == "apply":
        add("--products", type=positive, default=200, metavar="N", help="products in each run (%(default)s)")
    elif command == "parallel":
        add("--cores", type=positive, default=2, metavar="N", help="ranks, and then threads (%(default)s)")
    elif command == "growth":
        add("--pair", action="append", nargs=2, metavar=("SMALL", "LARGE"),
            help="two problems; may be repeated (convdiff3d:46 and :100, arrow:20000 and :200000)")
    elif command == "counts":
        add("--rank-counts", type=list_of(positive), default="1,2,4,8,16", metavar="N,N",
            help="how many ranks to start, in turn (%(default)s)")
        add("--system", action="extend", type=list_of(sized_name), default=[], metavar="NAME[:N]",
            help="a finite element system, such as elasticity3d or stokes:220; may be a list")
        add_folder_option(parser)
    elif command == "reader":
        add("--problem", default="convdiff3d:113", metavar="NAME:N",
            help="the matrix to write and read (%(default)s, which has 10 million entries)")
    elif command == "paper":
        add("folder", type=Path, metavar="FOLDER", help="the paper's matrices; subfolders are searched too")
        add("--tables", type=list_of(one_of(*TABLES)), default=list(TABLES), metavar="N,N", help="(all)")
        add("--figure", type=Path, metavar="FILE.svg", help="draw orsirr_2's figure as SVG; needs NumPy")


def parse(arguments: list[str]) -> argparse.Namespace:
    command = "compare"
    if arguments and arguments[0] in COMMANDS:
        command, *arguments = arguments
    return parser_for(command).parse_intermixed_args(arguments, argparse.Namespace(command=command))
