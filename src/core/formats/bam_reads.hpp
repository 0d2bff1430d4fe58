#pragma once

#include "formats/bam.hpp"

namespace spantig::formats {

// The reads of an aligned BAM file as FASTQ, each once, on the strand that was sequenced.
class BamReads {
 public:
  std::string feed(std::string_view chunk);
  void finish() const { splitter_.finish(); }
  Index unaligned() const { return unaligned_; }

 private:
  BamSplitter splitter_;
  Index unaligned_ = 0;
};

}  // namespace spantig::formats
