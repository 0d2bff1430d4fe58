"""Take a simulated plate from MinKNOW's folder to its report, and time the workflow's own part.

That is the time of `init` and `run`, less that of `assemble` on each barcode with as many side by
side. It fails if a sample gets the wrong state. Run it on an idle machine; --slurm needs root.
"""

import argparse
import shlex
import shutil
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from peers import SPANTIG, measure

from spantig.formats.tables import read_table

TESTS = Path(__file__).resolve().parents[1] / "tests"
sys.path.append(str(TESTS))
from plates import KINDS, write_plate  # noqa: E402
from projects import ON_SLURM  # noqa: E402

TWO_COMMANDS = f"{SPANTIG} init plate --reads run/*/fastq_pass && {SPANTIG} run plate -t $THREADS"
# A barcode that cannot be assembled ends with status 2.
ALONE = (
    "ls -d run/*/fastq_pass/barcode* | xargs -P $THREADS -I % "
    f"{SPANTIG} assemble % --start gene -t 1 -o alone/% || true"
)


def wrong_states(folder: Path, truth: dict[str, tuple[str, list[str]]]) -> Iterator[str]:
    for row in read_table(folder / "plate/results/samples.tsv"):
        kind, replicons = truth[row["sample"]]
        # Now and then, 3x covers a genome this small.
        is_lucky = (kind, row["state"]) == ("thin", "finished")
        size, true_size = int(row["total_length"] or 0), sum(map(len, replicons))
        is_whole = row["state"] != "finished" or abs(size - true_size) < true_size / 100
        if not (is_whole and (is_lucky or row["state"] == KINDS[kind][0])):
            yield f"{row['sample']} is {row['state']}: {row['why']}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=96)
    parser.add_argument("--files", type=int, default=10, help="for each barcode")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--slurm", action="store_true", help="also run on the tests' cluster")
    asked = parser.parse_args()
    kinds = [*KINDS, *["good"] * asked.samples][: asked.samples]
    with TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _, truth = write_plate(folder / "run", kinds, seed=asked.seed, files=asked.files)
        whole, alone = (measure(own, folder, asked.threads) for own in (TWO_COMMANDS, ALONE))
        page, wrong = folder / "plate/results/report.html", list(wrong_states(folder, truth))
        print(f"init and run: {whole}\nassemble alone: {alone}")
        print(
            f"The workflow adds {(whole.wall - alone.wall) / len(kinds):.2f} s wall and "
            f"{(whole.cpu - alone.cpu) / len(kinds):.2f} s CPU a sample. "
            f"The page has {page.stat().st_size / 1e6:.1f} MB.",
            flush=True,
        )
        if asked.slurm:
            local = (page.parent / "samples.tsv").read_bytes()
            shutil.rmtree(page.parent)
            cluster = f"bash {shlex.quote(str(TESTS / 'cluster.sh'))}"
            cost = measure(f"{cluster} {SPANTIG} run plate -- {shlex.join(ON_SLURM)}", folder, 1)
            added = (cost.wall - alone.wall) / len(kinds)
            print(f"On SLURM: {cost.wall:.0f} s wall, which adds {added:.2f} s a sample.")
            wrong += ["SLURM's table differs"] * (
                (page.parent / "samples.tsv").read_bytes() != local
            )
    if wrong:
        sys.exit("\n".join(wrong))


if __name__ == "__main__":
    main()
