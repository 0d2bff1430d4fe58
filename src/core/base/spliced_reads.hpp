#pragma once

#include <stdexcept>

#include "base/read_set.hpp"

namespace spantig {

// Bases [start, end) of a record of the source, as the next part of a read.
struct Splice {
  Index read, record, start, end, reverse;
};

// Reads that are pieces of other sequences, and hold no bases of their own.
class SplicedReads : public ReadSet {
 public:
  // Reads are numbered from 0, and their splices come in order.
  SplicedReads(const ReadSet& source, Span<Splice> splices) : source_(source), splices_(splices) {
    for (Index i = 0; i < splices.size(); ++i) {
      const Splice& one = splices[i];
      if (one.read == size()) first_splice_.push_back(i), offsets_.push_back(total_length());
      if (one.read < 0 || one.read != size() - 1 || one.record < 0 || one.record >= source.size() ||
          one.start < 0 || one.end < one.start || one.end > source.length(one.record))
        throw std::invalid_argument("a splice lies outside its record, or is out of order");
      offsets_.back() += one.end - one.start;
    }
    first_splice_.push_back(splices.size());
  }

  Fetched bases(Index read, Index begin, Index end) const override {
    return joined(read, begin, end, &ReadSet::bases, reverse_complement);
  }
  bool has_qualities() const override { return source_.has_qualities(); }
  Fetched qualities(Index read, Index begin, Index end) const override {
    return joined(read, begin, end, &ReadSet::qualities, std::reverse<std::uint8_t*>);
  }

 private:
  template <class Fetch, class Turn>
  Fetched joined(Index read, Index begin, Index end, Fetch fetch, Turn turn) const {
    const Splice *one = &splices_[first_splice_[read]],
                 *last = splices_.begin() + first_splice_[read + 1];
    if (one + 1 == last && !one->reverse)
      return (source_.*fetch)(one->record, one->start + begin, one->start + end);
    Fetched whole(end - begin);
    for (Index at = 0; one < last && at < end; at += one->end - one->start, ++one) {
      const Index from = std::max<Index>(0, begin - at),
                  to = std::min(one->end - one->start, end - at);
      if (from >= to) continue;
      const Index start = one->reverse ? one->end - to : one->start + from;
      const Fetched part = (source_.*fetch)(one->record, start, start + to - from);
      std::uint8_t* out = whole.writable() + (at + from - begin);
      std::copy(part.begin(), part.end(), out);
      if (one->reverse) turn(out, out + part.size());
    }
    return whole;
  }

  const ReadSet& source_;
  Span<Splice> splices_;
  std::vector<Index> first_splice_;  // of each read, and the end of the last one's
};

}  // namespace spantig
