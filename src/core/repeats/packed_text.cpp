#include "repeats/packed_text.hpp"

#include "align/matching.hpp"
#include "base/huge_pages.hpp"

namespace spantig::repeats {
namespace {

// The two low bits of each byte, with those of the lowest byte on top.
std::uint64_t squeezed(std::uint64_t bytes) {
  bytes = __builtin_bswap64(bytes) & 0x0303030303030303;
  bytes = (bytes | bytes >> 6) & 0x000f000f000f000f;
  bytes = (bytes | bytes >> 12) & 0x000000ff000000ff;
  return (bytes | bytes >> 24) & 0xffff;
}

}  // namespace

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
  blocks_ = zeros_on_huge_pages<Block>(size / kLanes + 3);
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
  const auto bases = reverse ? align::view_from(record, count, -1)
                             : align::view_from(record, record.size() - count, 1);
  for (Index i = 0; i < count;) {
    const Index lane = (position + i) % kLanes, size = lane % 8 == 0 && i + 8 <= count ? 8 : 1;
    const std::uint64_t letters = size == 8 ? bases.eight_from(i) : bases[i];
    // Only N has its fourth bit set.
    const std::uint64_t called =
        squeezed((~letters >> 3 & 0x0101010101010101) * 3) >> (16 - 2 * size);
    const unsigned shift = 64 - 2 * (lane + size);
    Block& block = blocks_[(position + i) / kLanes];
    block.bases |= (squeezed(letters >> 1) >> (16 - 2 * size) & called) << shift;
    block.stops ^= called << shift;
    i += size;
  }
}

}  // namespace spantig::repeats
