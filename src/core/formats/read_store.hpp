#pragma once

#include "base/read_set.hpp"

namespace spantig::formats {

// Reads in two scratch files: bases at two bits each, and qualities. The system keeps in its cache
// as much of them as there is room for. Failures of the disk are std::system_error.
class ReadStore : public ReadSet {
 public:
  // Takes the descriptors of two empty files, and keeps copies of them.
  ReadStore(int bases_file, int qualities_file);
  ReadStore(const ReadStore&) = delete;
  ~ReadStore() override;

  // `qualities` has a score for each base, or is empty.
  void append(Sequences reads, Span<std::uint8_t> qualities);

  // Of all bases so far, and of where each read ends.
  std::uint64_t checksum() const { return checksum_; }

  Fetched bases(Index read, Index begin, Index end) const override;
  bool has_qualities() const override { return scored_ > 0; }
  Fetched qualities(Index read, Index begin, Index end) const override;

 private:
  int bases_file_, qualities_file_;
  std::vector<Index> first_byte_{0};  // of each read's bases, and the end of the last's
  std::vector<std::pair<Index, Index>> uncalled_;  // the runs of N, among all bases
  std::uint64_t checksum_ = 0;
  Index scored_ = 0;  // bases, up to the last that has a quality
};

}  // namespace spantig::formats
