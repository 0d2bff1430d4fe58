# Myers's A-statistic for each contig: the log odds that its reads come from one copy and not two.
# `sga scaffold` needs these, and SGA's own script for them runs only on Python 2.
#
# awk -v min_length=N -f a_statistics.awk <MAPPED_READS.sam
#
# Prints each contig's name, length, places where a read can start, reads, copies and statistic.

BEGIN {
  FS = "\t"
  # SGA's values.
  LONGEST = 20 # contigs that give the first estimate of reads for each place
  ROUNDS = 3   # of estimating it again, from the contigs that seem unique
  UNIQUE = 30  # the statistic above which one does
}

$1 == "@SQ" {
  name[++contigs] = substr($2, 4)
  size[contigs] = substr($3, 4) + 0
}

!/^@/ {
  reads[$3]++
  all_reads++
  bases += length($10)
}

function statistic(contig) {
  return rate * places[contig] - reads[name[contig]] * log(2)
}

# With none chosen, the rate stays as it was.
function estimate_rate(    contig, count, room) {
  for (contig in chosen) {
    count += reads[name[contig]]
    room += places[contig]
  }
  if (count && room) rate = count / room
  split("", chosen)
}

END {
  if (!all_reads) exit
  read_length = int(bases / all_reads)
  for (contig = 1; contig <= contigs; contig++)
    places[contig] = size[contig] > read_length ? size[contig] - read_length + 1 : 0

  for (rank = 1; rank <= LONGEST && rank <= contigs; rank++) {
    best = 0
    for (contig = 1; contig <= contigs; contig++)
      if (!(contig in chosen) && size[contig] > size[best] + 0) best = contig
    chosen[best]
  }
  estimate_rate()
  for (round = 1; round <= ROUNDS; round++) {
    for (contig = 1; contig <= contigs; contig++)
      if (size[contig] >= min_length && statistic(contig) > UNIQUE) chosen[contig]
    estimate_rate()
  }

  for (contig = 1; rate && contig <= contigs; contig++) {
    if (size[contig] < min_length || !places[contig]) continue
    count = reads[name[contig]]
    printf "%s\t%d\t%d\t%d\t%f\t%f\n", name[contig], size[contig], places[contig], count,
      count / (rate * places[contig]), statistic(contig)
  }
}
