# Runs a rule's function `assemble`, so that an assembler's failure does not stop the workflow.
#
# The function starts in a scratch folder. There the inputs are reads_1, reads_2, ... with their
# suffixes, and $reads is the first. What it leaves in keep/ becomes the result, and must include
# assembly.fasta.
#
# An assembler that fails leaves failure.txt instead. One that is killed or runs out of memory fails
# the job, which Snakemake retries with more. With no tries left, the job only records the failure.

shell_folder=$(dirname "${BASH_SOURCE[0]}")
source "$shell_folder/scratch.sh"

# contain RESULT LOG TRIES_LEFT TMPDIR VERSION_COMMAND... -- INPUT...
contain() {
  local result=$1 log=$2 tries_left=$3 parent=$4
  local last_log=$log.last # Snakemake removes the log before each try
  shift 4
  mkdir -p "$result"
  while [ "$1" != -- ]; do
    note_version $1 >>"$result/versions.tsv"
    shift
  done
  shift

  if ((tries_left < 1)); then
    [ ! -f "$last_log" ] || mv "$last_log" "$log"
    fail "It was stopped at each try, most likely for lack of memory or time."
    return
  fi

  make_scratch "$parent"
  link_reads "$@"
  attempt assemble_in_scratch "$last_log" >"$log"
  rm "$last_log"
  if ((status)); then
    fail "It ended with exit status $status."
  elif ! grep -qs '^>' "$scratch/keep/assembly.fasta"; then
    fail "It made no contigs."
  else
    mv "$scratch"/keep/* "$result"
    note_time >>"$log"
  fi
}

note_version() {
  local line
  line=$("$@" 2>&1 </dev/null | grep '[0-9]\.[0-9]' | sed -n 1p) || true
  printf '%s\t%s\n' "$1" "${line:-unknown}"
}

# `times` ends with its children's user and system time, as in 1m2.5s 0m0.1s.
note_time() {
  times >"$scratch/times"
  tr ms, '  .' <"$scratch/times" | LC_ALL=C awk 'END { printf "CPU time: %.1f s\n", 60 * ($1 + $3) + $2 + $4 }'
}

link_reads() {
  local number=0 input name
  for input; do
    name=${input##*/}
    name=reads_$((++number)).${name#*.}
    [[ $input = /* ]] || input=$PWD/$input
    ln -s "$input" "$scratch/$name"
    ((number > 1)) || reads=$name
  done
}

assemble_in_scratch() {
  cd "$scratch"
  assemble
}

gfa_to_fasta() {
  awk '$1 == "S" { print ">" $2; print $3 }'
}

# a_statistics MIN_LENGTH, from SAM on standard input.
a_statistics() {
  LC_ALL=C awk -v min_length="$1" -f "$shell_folder/a_statistics.awk"
}

# inward_mates LIBRARY, which is FILE:ORIENTATION:INSERT. Sets $first and $second, two new files
# whose mates face each other, and $insert.
inward_mates() {
  local file orientation
  IFS=: read -r file orientation insert <<<"$1"
  first=${file%%.*}_1.fq second=${file%%.*}_2.fq
  gzip -cd "$file" | awk -v orientation="$orientation" -v first="$first" -v second="$second" '
    BEGIN { other["A"] = "T"; other["C"] = "G"; other["G"] = "C"; other["T"] = "A"; other["N"] = "N" }
    orientation == "outward" && NR % 2 == 0 {
      turned = ""
      for (at = length; at; at--) turned = turned (NR % 4 ? other[substr($0, at, 1)] : substr($0, at, 1))
      $0 = turned
    }
    { print >((NR - 1) % 8 < 4 ? first : second) }'
}
