// The records of unpacked BAM (SAM specification, section 4.2), which is little-endian.
#pragma once

#include <string>
#include <string_view>

#include "formats/sequence_parser.hpp"

namespace spantig::formats {

class BamRecord {
 public:
  enum Flag {
    kPaired = 0x1,
    kProperPair = 0x2,
    kUnaligned = 0x4,
    kMateUnaligned = 0x8,
    kReverse = 0x10,
    kMateReverse = 0x20,
    kSecondary = 0x100,
    kFailed = 0x200,
    kDuplicate = 0x400,
    kSupplementary = 0x800
  };
  enum Operation { kMatch, kInsert, kDelete, kSkip, kSoftClip, kHardClip, kPad, kSame, kDiffer };
  struct Step {
    Operation operation;
    Index length;

    bool aligns() const { return operation == kMatch || operation >= kSame; }
    bool clips() const { return operation == kSoftClip || operation == kHardClip; }
    Index on_contig() const {
      return aligns() || operation == kDelete || operation == kSkip ? length : 0;
    }
    Index on_read() const {
      return aligns() || operation == kInsert || operation == kSoftClip ? length : 0;
    }
  };

  // By their codes of four bits.
  static constexpr char kLetters[] = "=ACNGNNNTNNNNNNN";

  explicit BamRecord(std::string_view bytes);

  Index contig() const { return at<std::int32_t>(0); }
  Index position() const { return at<std::int32_t>(4); }
  int mapping_quality() const { return at<std::uint8_t>(9); }
  Index steps() const { return at<std::uint16_t>(12); }
  bool is(int flags) const { return at<std::uint16_t>(14) & flags; }
  Index length() const { return at<std::uint32_t>(16); }
  Index mate_contig() const { return at<std::int32_t>(20); }
  Index mate_position() const { return at<std::int32_t>(24); }
  Index fragment_length() const { return at<std::int32_t>(28); }
  std::string_view name() const { return bytes_.substr(kFixed, cigar_ - kFixed); }
  Step step(Index i) const {
    const auto word = at<std::uint32_t>(cigar_ + 4 * i);
    return {Operation(word & 15), word >> 4};
  }
  const std::uint8_t* qualities() const {
    return reinterpret_cast<const std::uint8_t*>(bytes_.data()) + qualities_;
  }
  // The codes of 15 bases from base i on, the first on top. Those past the last base are arbitrary.
  std::uint64_t codes_from(Index i) const {
    const Index offset = bases_ + i / 2;
    std::uint64_t word = 0;
    if (offset + 8 <= count_of(bytes_)) {
      word = at<std::uint64_t>(offset);
    } else {
      std::memcpy(&word, bytes_.data() + offset, bytes_.size() - offset);
    }
    return __builtin_bswap64(word) << 4 * (i & 1);
  }
  Base base(Index i) const {
    return kLetters[at<std::uint8_t>(bases_ + i / 2) >> 4 * (~i & 1) & 15];
  }
  void spell(std::vector<Base>& bases) const;
  // Whether an XA or SA tag names another place for the read, or for a part of it.
  bool aligns_elsewhere() const;
  // Whether Dorado's dx tag is -1.
  bool is_duplex_parent() const;

 private:
  static constexpr Index kFixed = 32;

  template <class T>
  T at(Index offset) const {
    T value;
    std::memcpy(&value, bytes_.data() + offset, sizeof value);
    return value;
  }

  // Where the value of a tag starts, just after its type, or 0 if there is no such tag.
  Index value_of(std::string_view name) const;

  std::string_view bytes_;
  Index cigar_, bases_, qualities_;
};

ParseError damaged_bam();

// Cuts the bytes that follow the header into records, wherever the chunks end.
class BamSplitter {
 public:
  template <class Visit>
  void feed(std::string_view chunk, Visit visit) {
    while (!unfinished_.empty() && !chunk.empty()) {
      const std::size_t taken = std::min(chunk.size(), size_of(unfinished_) - unfinished_.size());
      unfinished_.append(chunk.substr(0, taken));
      chunk.remove_prefix(taken);
      if (unfinished_.size() < size_of(unfinished_)) continue;
      visit(BamRecord(std::string_view(unfinished_).substr(4)));
      unfinished_.clear();
    }
    for (std::size_t size; (size = size_of(chunk)) <= chunk.size(); chunk.remove_prefix(size)) {
      visit(BamRecord(chunk.substr(4, size - 4)));
    }
    unfinished_.append(chunk);
  }
  void finish() const {
    if (!unfinished_.empty()) throw damaged_bam();
  }

 private:
  // Of the record that starts here, or of its size alone while that is cut short.
  static std::size_t size_of(std::string_view bytes) {
    std::uint32_t size = 0;
    if (bytes.size() >= 4) std::memcpy(&size, bytes.data(), 4);
    return std::size_t(size) + 4;
  }

  std::string unfinished_;
};

}  // namespace spantig::formats
