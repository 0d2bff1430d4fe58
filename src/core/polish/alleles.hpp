// The sites at which the contigs may be wrong, each with its alleles and what the reads say of
// them.
#pragma once

#include "polish/call_model.hpp"
#include "polish/evidence.hpp"

namespace spantig::polish {

struct Library {
  const ReadPile* pile;
  const Votes* votes;
  const CallModel* model;
};

// For bases [start, end) of a contig, which may run past a circle's origin. A site's first allele
// is the contig's own.
struct AlleleRow {
  Index contig, start, end, is_first, edits;
  Index depth;          // the reads that span the site
  Index homopolymer;    // its length in the contig, if that is all that differs, and else 0
  Index motifs_gained;  // over the contig's allele
  Index text_end;       // of its bases, among those of all alleles
};

// Of one library, for an allele against the site's likeliest; and the reads that show it.
struct Support {
  Evidence evidence;
  double forward_reads, reverse_reads, tied_reads;
};

struct Alleles {
  std::vector<AlleleRow> rows;
  std::vector<Support> support;  // for each row, of each library
  std::string bases;
};

Alleles weigh_alleles(const std::vector<Library>& libraries, int threads);

}  // namespace spantig::polish
