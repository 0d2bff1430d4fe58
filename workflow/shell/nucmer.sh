# Aligns with MUMmer under GAGE's settings, and leaves the tables below in OUTDIR, or else
# failure.txt. The exit status is 0 in both cases. It is not when the run was killed or interrupted.
#
# bash nucmer.sh REFERENCE.fasta ASSEMBLY.fasta OUTDIR THREADS    (MUMmer 3 uses one thread)
#
# records.tsv, contigs.tsv        name (its place in the file), length, and a record's topology
# best.coords                     the best alignment of each part of a contig
# many.coords                     those, and the best of each part of the reference
# one.coords, one.snps            the alignments that are best both ways, and their differences
# reference.diff, assembly.diff   what lies between alignments, along records and along contigs

set -euo pipefail
source "$(dirname "${BASH_SOURCE[0]}")/scratch.sh"
reference=$1 assembly=$2 result=$3
[[ $result = /* ]] || result=$PWD/$result
export LC_ALL=C

measure() {
  # MUMmer breaks at odd paths and names, so it sees neither.
  cat <"$reference" >"$scratch/given_reference"
  cat <"$assembly" >"$scratch/given_assembly"
  cd "$scratch"
  prepare
  rm given_*

  # The narrow band ends an alignment at an indel of more than 5 bases.
  nucmer --maxmatch -l 30 --banded -D 5 -p all reference.fasta assembly.fasta
  delta-filter -i 95 all.delta >similar.delta
  delta-filter -q similar.delta >best.delta
  delta-filter -m similar.delta >many.delta
  delta-filter -1 similar.delta >one.delta
  table best.delta show-coords -dTlrH >keep/best.coords
  table many.delta show-coords -dTlrH >keep/many.coords
  table one.delta show-coords -dTlrH >keep/one.coords
  table one.delta show-snps -CTlrH >keep/one.snps
  table many.delta show-diff -rH >keep/reference.diff
  table many.delta show-diff -qH >keep/assembly.diff
  nucmer --version 2>&1 | awk '/[0-9]\.[0-9]/ { print "nucmer\t" $NF }' >keep/versions.tsv
}

# Some of MUMmer's programs fail on a file with no alignment.
table() {
  if grep -q '^>' "$1"; then "${@:2}" "$1"; fi
}

# Numbers the sequences and notes their lengths. A contig that is exactly a circle is made to start
# where the record does, or the piece beyond the origin could be too short or repetitive to place.
# Perl comes with MUMmer.
prepare() {
  perl - <<'PERL'
my (%circles, %closed);
# A contig that runs across the ends of a record of no stated shape gives that record's number.
open my $contigs, "<", "given_assembly" or die $!;
while (<$contigs>) { if (/^>/) { $closed{$_} = 1 for / closes=(\d+)/g } }
for (["reference", "record"], ["assembly", "contig"]) {
    my ($file, $kind) = @$_;
    open my $given, "<", "given_$file" or die $!;
    open my $fasta, ">", "$file.fasta" or die $!;
    open my $table, ">", "keep/${kind}s.tsv" or die $!;
    local $/ = "\n>";
    while (<$given>) {
        chomp;
        my ($header, $bases) = split /\n/, $_, 2;
        $bases =~ tr/A-Za-z//cd;
        my $length = length $bases or next;
        my @row = ("$kind$.", $length);
        if ($kind eq "record") {
            my $circular = $closed{$.} || $header =~ /\scircular=true\b|\[topology=circular\]/i;
            push @{$circles{$length}}, $bases if $circular;
            push @row, $circular ? "circular" : "linear";
        } else {
            for my $circle (@{$circles{$length} || []}) {
                (my $opposite = reverse $bases) =~ tr/ACGT/TGCA/;
                $bases = $circle if grep { index($circle x 2, $_) >= 0 } $bases, $opposite;
            }
        }
        print $fasta ">$row[0]\n", map { "$_\n" } unpack "(a80)*", $bases;
        print $table join("\t", @row), "\n";
    }
    close $_ or die $! for $given, $fasta, $table;
}
PERL
}

make_scratch "${TMPDIR:-/tmp}"
log=$scratch/log
mkdir -p "$result"
rm -f "$result"/{{records,contigs,versions}.tsv,{best,many,one}.coords,one.snps} \
  "$result"/{{reference,assembly}.diff,failure.txt}

if [ ! -s "$assembly" ]; then
  fail "The assembly has no contigs, so see why its assembler made none."
elif ! hash nucmer delta-filter show-coords show-snps show-diff 2>/dev/null; then
  fail "MUMmer is not installed: install the package mummer with conda, apt or Homebrew."
else
  attempt measure "$log"
  if ((status == 0)); then
    mv "$scratch"/keep/* "$result"
  else
    fail "MUMmer ended with exit status $status: see the end of its log for what to fix."
  fi
fi
