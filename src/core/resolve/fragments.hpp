#pragma once

#include <vector>

#include "pairs/packed_reads.hpp"

namespace spantig::resolve {

// How one library was made. A library with no density is left out.
struct Fragments {
  bool outward;
  Index read_length;
  double rate;  // the fragments that start at each base of a single copy
  Index shortest;
  std::vector<double> density;

  Index longest() const { return shortest + count_of(density) - 1; }
  double chance(Index insert) const {
    return shortest <= insert && insert <= longest() ? density[insert - shortest] : 0;
  }
  // The first read and its mate, both as they are spelt on the strand where the first is upstream.
  pairs::StrandedRead upstream(const pairs::PackedReads& reads, Index pair) const {
    return reads.stranded(2 * pair, outward);
  }
  pairs::StrandedRead downstream(const pairs::PackedReads& reads, Index pair) const {
    return reads.stranded(2 * pair + 1, !outward);
  }
};

// The mean number of places that a fragment has in a sequence of each length.
class FragmentRoom {
 public:
  explicit FragmentRoom(const Fragments& library) : shortest_(library.shortest) {
    double room = 0;
    for (const double chance : library.density) rooms_.push_back(room += fits_ += chance);
  }
  double operator()(Index length) const {
    const Index at = length - shortest_, last = count_of(rooms_) - 1;
    if (at < 0 || last < 0) return 0;
    return at <= last ? rooms_[at] : rooms_[last] + (at - last) * fits_;
  }

 private:
  Index shortest_;
  double fits_ = 0;
  std::vector<double> rooms_;
};

}  // namespace spantig::resolve
