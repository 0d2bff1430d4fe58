#include "repeats/packed_text.hpp"

namespace spantig::repeats {

PackedText::PackedText(Sequences genome, Span<bool> circular, bool both_strands) {
  Index size = kLanes;
  for (int reverse = 0; reverse <= both_strands; ++reverse) {
    for (Index record = 0; record < genome.size(); ++record) {
      const Index length = genome[record].size();
      // Two lanes to spare: a stop, and the base before the next circle.
      const Index lanes = (length * (1 + circular[record]) + 2 + kLanes - 1) / kLanes * kLanes;
      strands_.push_back({size, size + lanes, length, record, reverse == 1, circular[record]});
      size += lanes;
    }
  }
  blocks_.resize(size / kLanes + 1);
  while (size >> page_bits_ > 64 * count_of(strands_)) ++page_bits_;
  for (const Strand& strand : strands_) {
    const Span<Base> record = genome[strand.record];
    write(record, strand.reverse, strand.length, strand.begin);
    if (strand.circular) {
      write(record, strand.reverse, strand.length, strand.begin + strand.length);
      write(record, strand.reverse, 1, strand.begin - 1);
    }
    strand_of_page_.resize(((strand.next - 1) >> page_bits_) + 1, &strand - strands_.data());
  }
}

// Writes the last `count` bases of a strand.
void PackedText::write(Span<Base> record, bool reverse, Index count, Index position) {
  const Base* base = reverse ? record.begin() + count - 1 : record.end() - count;
  const Index step = reverse ? -1 : 1, end = position + count;
  for (Index i = 0; position < end;) {
    Block block = blocks_[position / kLanes];
    const Index last = std::min(end, (position / kLanes + 1) * kLanes);
    for (; position < last; ++position, i += step) {
      const std::uint64_t called = std::uint64_t(base[i] != 'N') * 3;
      const unsigned shift = 62 - 2 * (std::uint64_t(position) % kLanes);
      block.bases |= ((code_of(base[i]) ^ 2 * reverse) & called) << shift;
      block.stops ^= called << shift;
    }
    blocks_[(last - 1) / kLanes] = block;
  }
}

}  // namespace spantig::repeats
