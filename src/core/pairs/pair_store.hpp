#pragma once

#include <memory>
#include <vector>

#include "base/dna.hpp"

namespace spantig::pairs {

// A base's code in the low two bits, and its quality above them. N has quality 0.
using BaseCall = std::uint8_t;

inline unsigned call_code(BaseCall call) { return call & 3; }
inline int call_quality(BaseCall call) { return call >> 2; }

// Reads are stored, counted and corrected in blocks of so many.
constexpr Index kBlockReads = 1 << 12;

struct CallBlock {
  std::vector<BaseCall> calls;
  std::vector<std::uint32_t> starts{0};  // of each read, and the end of the last

  Index size() const { return count_of(starts) - 1; }
  Span<BaseCall> operator[](Index read) const {
    return {calls.data() + starts[read], Index(starts[read + 1] - starts[read])};
  }
};

// The reads of all libraries as they were called, at a byte a base. Reads 2i and 2i + 1 are mates.
// They are only gone through in order, and only until they are corrected, so a file will do.
class PairStore {
 public:
  static constexpr int kBestQuality = 40;

  // Keeps the reads in memory.
  PairStore() = default;
  // Takes the descriptor of an empty scratch file, and keeps a copy of it.
  explicit PairStore(int file);

  // The reads come in pairs, and the libraries in order. Qualities are as FASTQ spells them.
  void add(Span<Base> bases, Span<std::uint8_t> qualities, Span<Index> sizes, int library);

  Index size() const { return reads_; }
  Index bases() const { return bases_; }
  // For each library, the read after its last.
  const std::vector<Index>& library_ends() const { return library_ends_; }

  Index blocks() const { return count_of(blocks_); }
  CallBlock block(Index number) const;

 private:
  void spill_last_block();

  std::shared_ptr<const int> file_;
  std::vector<CallBlock> blocks_;    // those in the file are empty
  std::vector<Index> file_ends_{0};  // where each of those starts, and the last ends
  std::vector<Index> library_ends_;
  Index reads_ = 0, bases_ = 0;
};

}  // namespace spantig::pairs
