#pragma once

#include <vector>

#include "base/read_set.hpp"
#include "graph/unitigs.hpp"

namespace spantig::graph {

// A read as a walk over unitigs. Lengths and offsets count K-mers.
struct ReadPath {
  Index begin;   // of its symbols in ThreadedReads::text
  Index offset;  // into its first symbol
  Index length;
};

// Steps 1 to 3 of the K-mer algorithms: the condensed de Bruijn graph, and every read as a walk
// through it. A read is split at N. Path 2i + 1 is path 2i reversed, so the graph always has a
// mirror image; on the forward strand alone, the two images never touch.
struct ThreadedReads {
  Unitigs unitigs;
  std::vector<Symbol> text;  // each distinct walk once, between two kNoSymbol
  std::vector<ReadPath> paths;
};

ThreadedReads thread_reads(const ReadSet& reads, int k, bool both_strands, int threads);

// How many reads cover the average K-mer of each unitig.
std::vector<double> unitig_depths(const ThreadedReads& reads);

}  // namespace spantig::graph
