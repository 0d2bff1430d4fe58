#pragma once

#include "formats/bam.hpp"

namespace spantig::formats {

// The reads of a BAM file as FASTQ, each once, on the strand that was sequenced. One that has no
// qualities comes as FASTA.
class BamReads {
 public:
  std::string feed(std::string_view chunk);
  void finish() const { splitter_.finish(); }
  Index unaligned() const { return unaligned_; }
  Index aligned_or_paired() const { return aligned_or_paired_; }

 private:
  BamSplitter splitter_;
  Index unaligned_ = 0, aligned_or_paired_ = 0;
};

}  // namespace spantig::formats
