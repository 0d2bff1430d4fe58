// Reads are fetched one at a time, so that they need not be in memory all at once.
#pragma once

#include <memory>

#include "base/dna.hpp"

namespace spantig {

// Bases or qualities of a read. A plain Span of them must not outlive this.
class Fetched : public Span<std::uint8_t> {
 public:
  Fetched() = default;
  explicit Fetched(Span<std::uint8_t> held_elsewhere) : Span(held_elsewhere) {}
  // With a few bytes of room beyond, for writers that work a word at a time.
  explicit Fetched(Index size) : own_(new std::uint8_t[size + 8]) {
    static_cast<Span&>(*this) = {own_.get(), size};
  }

  std::uint8_t* writable() { return own_.get(); }

 private:
  std::unique_ptr<std::uint8_t[]> own_;
};

class ReadSet {
 public:
  virtual ~ReadSet() = default;

  Index size() const { return count_of(offsets_) - 1; }
  Index length(Index read) const { return offsets_[read + 1] - offsets_[read]; }
  Index total_length() const { return offsets_.back(); }
  const std::vector<Index>& offsets() const { return offsets_; }

  Fetched operator[](Index read) const { return bases(read, 0, length(read)); }
  virtual Fetched bases(Index read, Index begin, Index end) const = 0;
  virtual bool has_qualities() const = 0;
  // Phred scores, or 0 in a read that has none. Only if `has_qualities`.
  virtual Fetched qualities(Index read, Index begin, Index end) const = 0;

 protected:
  std::vector<Index> offsets_{0};
};

// Reads that are in memory, at a byte a base.
class PlainReads : public ReadSet {
 public:
  explicit PlainReads(Sequences reads, Span<std::uint8_t> qualities = {})
      : bases_(reads.bases), qualities_(qualities) {
    offsets_.assign(reads.offsets.begin(), reads.offsets.end());
  }

  Fetched bases(Index read, Index begin, Index end) const override {
    return Fetched({bases_.begin() + offsets_[read] + begin, end - begin});
  }
  bool has_qualities() const override { return qualities_.size() > 0; }
  Fetched qualities(Index read, Index begin, Index end) const override {
    return Fetched({qualities_.begin() + offsets_[read] + begin, end - begin});
  }

 private:
  Span<std::uint8_t> bases_, qualities_;
};

}  // namespace spantig
