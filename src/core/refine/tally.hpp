// What one progeny's reads show, a window at a time. A place counts the bases before it, with the
// contigs in the order of the alignments' header.
#pragma once

#include <array>
#include <vector>

#include "base/dna.hpp"

namespace spantig::refine {

// Alleles are the codes of the four bases, and then a gap.
constexpr int kGapAllele = 4;

struct Variant {
  Index place, allele, count, depth;
};

// Of every kStride-th base: the reads over it, those of them that are suspicious, and the
// fragments that reach well to both sides of it.
enum Track { kReadsTrack, kSuspiciousTrack, kSpanningTrack, kTracks };

struct TallyWindow {
  Index start;
  std::vector<std::uint8_t> depths;   // of the bases that pass the filters
  std::vector<std::uint16_t> tracks;  // kTracks for each stride
  std::vector<Variant> variants;
  std::vector<Index> clips;
};

class Tally {
 public:
  static constexpr Index kStride = 16, kWindow = 1 << 18, kDeepest = 255;

  // Closes the windows that end by `place`. Nothing may be added before it afterwards.
  void advance_to(Index place);
  void finish();
  std::vector<TallyWindow> take_windows();

  void add_stretch(Track track, Index start, Index end);
  void add_clip(Index place) { clips_.push_back(place); }
  // Comes before add_depths() of the same base.
  void add_variant(Index place, int allele);
  void add_depths(Index place, const std::uint8_t* counted, Index size);

 private:
  void reach(Index end);
  void close_window();

  Index start_ = 0, end_ = 0;
  std::vector<std::uint8_t> depths_;
  std::vector<std::array<int, kTracks>> changes_;
  std::array<int, kTracks> levels_{};
  std::vector<Index> alleles_, clips_;  // an allele is 8 * place + its number
  std::vector<TallyWindow> closed_;
};

}  // namespace spantig::refine
