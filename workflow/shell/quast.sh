# Runs QUAST, and leaves report.tsv and versions.tsv in OUTDIR, or else failure.txt.
# The exit status is 0 in both cases. It is not when the run was killed or interrupted.
#
# bash quast.sh REFERENCE.fasta ASSEMBLY.fasta OUTDIR THREADS

set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"
reference=$1 assembly=$2 result=$3 threads=$4
[[ $result = /* ]] || result=$PWD/$result
export LC_ALL=C SPANTIG_PYTHON=${SPANTIG_PYTHON:-python3}

measure() {
  # QUAST refuses odd paths and rewrites odd names, so it sees neither.
  awk '/^>/ { $0 = ">record" ++n } 1' <"$reference" >"$scratch/reference.fasta"
  awk '/^>/ { $0 = ">contig" ++n } 1' <"$assembly" >"$scratch/assembly.fasta"
  # It has one topology for all records, and takes all but a eukaryote's to be circles.
  local linear=--eukaryote
  ! grep -Eqi '^>.*([[:space:]]circular=true|\[topology=circular\])' <"$reference" || linear=
  # A contig that runs across the ends of a record of no stated shape says so.
  ! grep -Eq '^>.* closes=[0-9]' <"$assembly" || linear=
  cd "$scratch"
  provide_minimap2
  export PYTHONWARNINGS=ignore::SyntaxWarning # dozens, from Python 3.12 on

  # Contigs under 500 bases count, as they do in the other metrics of an assembly.
  quast.py assembly.fasta -r reference.fasta -o out --threads "$threads" $linear --min-contig 1 \
    --no-plots --no-html --no-icarus --no-gc --no-snps
  # When its aligner fails, QUAST carries on and reports an assembly that aligns nowhere.
  if ! grep -qs 'Real time' out/contigs_reports/*.stderr; then
    tail -n 10 out/contigs_reports/*.stderr
    echo "minimap2 did not finish."
    return 1
  fi
  mv out/report.tsv keep
  [ ! -f out/contigs_reports/misassemblies_report.tsv ] || mv out/contigs_reports/misassemblies_report.tsv keep
  {
    # From what it printed: on Python 3.13 the start of its own quast.log is lost.
    awk '$1 == "Version:" { sub(/,$/, "", $2); print "quast\t" $2; exit }' "$log"
    awk '$2 == "Version:" { print "minimap2\t" $3; exit }' out/contigs_reports/*.stderr
  } >keep/versions.tsv
}

# Without minimap2 2.19 or later QUAST compiles its own, in a folder that parallel jobs share.
provide_minimap2() {
  if [[ $(minimap2 --version 2>/dev/null) =~ ^2\.(19|[2-9][0-9]) ]]; then
    return
  elif "$SPANTIG_PYTHON" -m spantig.fallbacks.minimap2 --version >/dev/null 2>&1; then
    mkdir bin
    printf '#!/bin/sh\nexec "$SPANTIG_PYTHON" -m spantig.fallbacks.minimap2 "$@"\n' >bin/minimap2
    chmod +x bin/minimap2
    PATH=$PWD/bin:$PATH
  else
    # macOS has no flock command, and a lock made of a file would outlive a killed job.
    "$SPANTIG_PYTHON" - <<'PYTHON' || echo "Could not compile minimap2 ahead of QUAST."
import fcntl
from quast_libs.ca_utils import misc

with open(misc.bin_fpath("compile.lock"), "w") as lock:
    fcntl.flock(lock, fcntl.LOCK_EX)
    misc.compile_aligner(misc.logger)
PYTHON
  fi
}

make_scratch "${TMPDIR:-/tmp}"
log=$scratch/log
mkdir -p "$result"
rm -f "$result"/{report.tsv,misassemblies_report.tsv,versions.tsv,failure.txt}

if [ ! -s "$assembly" ]; then
  fail "The assembly has no contigs, so see why its assembler made none."
elif ! command -v quast.py >/dev/null; then
  fail "QUAST is not installed: run 'pip install quast setuptools', or use conda's package quast."
else
  attempt measure "$log"
  if ((status == 0)); then
    mv "$scratch"/keep/* "$result"
  elif grep -q "No module named 'distutils'" "$log"; then
    fail "QUAST needs setuptools on this Python: run 'pip install setuptools'."
  elif grep -q 'QUAST does not support' "$log"; then
    fail "QUAST does not run from a path with spaces or accents: install it under a plain path."
  elif grep -Eqi 'minimap2 did not finish|compil.*unsuccessful|failed to compile' "$log"; then
    fail "QUAST has no working minimap2: install version 2.19 or later, and put it on PATH."
  else
    fail "QUAST ended with exit status $status: see the end of its log for what to fix."
  fi
fi
