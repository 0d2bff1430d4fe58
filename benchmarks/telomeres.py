"""Extend the 40 kb ends of chromosomes on the data sets of Bresler 2014, and print a table.

Reads, and each peer's assembly with its cost, are kept in FOLDER and used again. Everything runs on
one thread. Peers come from PATH (on Debian: spades abyss velvet soapdenovo2 sga bwa samtools), as
do MUMmer and ART (mummer art-nextgen-simulation-tools).
"""

import argparse
import json
import shlex
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import SPANTIG, Cost, measure
from telomeres_data import ART_PROFILES, DATA_SETS, RECIPES, mate_files, write_ends
from telomeres_peers import PEERS

from spantig.paper.jobs.ends import END_LENGTH

MIN_CONTIG_LENGTH = 200  # as the thesis asked of Velvet; shorter ones would lower % aligned
COLUMNS = (
    *("Data", "Assembler", "Aligned NG50, kb", "% aligned", "% covered"),
    *("Exact contigs", "Edits: median, most", "CPU s", "MB"),
)


def run_spantig(folder: Path, libraries: list[list[Path]], output: Path) -> Cost:
    pairs = " ".join(f"--pairs {shlex.join(map(str, mates))}" for mates in libraries)
    options = f"--max-length {END_LENGTH} -t 1 -o {shlex.quote(str(output))}"
    return measure(f"{SPANTIG} extend seeds.fasta {pairs} {options}", folder, 1)


def run_peer(command: str, libraries: list[list[Path]], output: Path) -> Cost:
    from spantig.formats.fasta import write_fasta
    from spantig.formats.sequences import read_genome

    if not (output / "cost.json").exists():
        with TemporaryDirectory(prefix="spantig-benchmark-") as scratch:
            for name, mates in zip(("short", "long"), libraries, strict=True):
                for number, path in enumerate(mates, 1):
                    unpack = f"gzip -cdf {shlex.quote(str(path))} > {name}_{number}.fq"
                    measure(unpack, Path(scratch), 1)
            cost = measure(command, Path(scratch), 1)
            found = read_genome(Path(scratch, "assembly.fasta"))
        output.mkdir(exist_ok=True)
        kept = ((str(n), text) for n, text in enumerate(found) if len(text) >= MIN_CONTIG_LENGTH)
        write_fasta(output / "assembly.fasta", kept)
        (output / "cost.json").write_text(json.dumps(asdict(cost)))
    return Cost(**json.loads((output / "cost.json").read_text()))


def quality_cells(folder: Path, output: Path) -> list[str]:
    from spantig.stages.extension_metrics import measure_extensions

    assemblies = {output.name: output / "assembly.fasta"}
    [found] = measure_extensions(folder / "ends.fasta", assemblies, output / "metrics")
    if found.percent_aligned is None:
        sys.exit("NUCmer did not run. Install MUMmer.")
    return [
        f"{(found.aligned_ng50 or 0) / 1000:.1f}",
        f"{found.percent_aligned:.1f}",
        f"{found.percent_covered:.1f}",
        f"{found.exact_contigs} of {found.contigs}",
        f"{found.median_edit_distance:g}, {found.max_edit_distance:,}",
    ]


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("genome", type=Path)
    add("folder", type=Path, help="one for each genome")
    add("--data", nargs="+", choices=DATA_SETS, default=list(DATA_SETS))
    add("--assemblers", nargs="+", choices=("spantig", *PEERS), default=["spantig"])
    add("--reads-from", choices=("ends", "genome"), default="ends")
    add("--simulator", choices=("spantig", *ART_PROFILES), default="spantig")
    add("--seed", type=int, default=1)
    options = parser.parse_args()
    if options.simulator != "spantig" and options.assemblers != ["spantig"]:
        parser.error("the peers are set up for inward pairs, and ART's long inserts face outward")
    return options


def main() -> None:
    options = parse_options()
    folder = options.folder.resolve()
    reads = options.reads_from, options.simulator, options.seed
    print("|", " | ".join(COLUMNS), "|\n|---|---|" + "--:|" * (len(COLUMNS) - 2))
    # A child's peak memory starts at its parent's, so this process has to stay small.
    with ProcessPoolExecutor(1) as apart:
        apart.submit(write_ends, options.genome, folder).result()
        for data in options.data:
            names = DATA_SETS[data]
            libraries = [apart.submit(mate_files, folder, name, *reads).result() for name in names]
            for assembler in options.assemblers:
                output = folder / "-".join(map(str, (data, *reads, assembler)))
                if assembler == "spantig":
                    cost = run_spantig(folder, libraries, output)
                else:
                    command_for, program = PEERS[assembler]
                    command = command_for(*(RECIPES[name] for name in names))
                    if not command or not shutil.which(program):
                        print(f"{assembler} is not run on {data}.", file=sys.stderr)
                        continue
                    cost = run_peer(command, libraries, output)
                cells = apart.submit(quality_cells, folder, output).result()
                cells += [f"{cost.cpu:,.0f}", f"{cost.megabytes:,.0f}"]
                print("|", " | ".join([data, assembler, *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
