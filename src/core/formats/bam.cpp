#include "formats/bam.hpp"

#include <array>

namespace spantig::formats {
namespace {

constexpr auto kBasePairs = [] {
  std::array<std::array<Base, 2>, 256> pairs{};
  for (int byte = 0; byte < 256; ++byte) {
    pairs[byte][0] = BamRecord::kLetters[byte >> 4],
    pairs[byte][1] = BamRecord::kLetters[byte & 15];
  }
  return pairs;
}();

Index size_of_number(char type) {
  switch (type | 0x20) {
    case 'a':
    case 'c':
      return 1;
    case 's':
      return 2;
    case 'i':
    case 'f':
      return 4;
    case 'd':
      return 8;
    default:
      throw damaged_bam();
  }
}

}  // namespace

ParseError damaged_bam() { return ParseError("the file is truncated or damaged. Copy it again"); }

BamRecord::BamRecord(std::string_view bytes) : bytes_(bytes) {
  if (count_of(bytes) < kFixed) throw damaged_bam();
  cigar_ = kFixed + at<std::uint8_t>(8);
  bases_ = cigar_ + 4 * steps();
  qualities_ = bases_ + (length() + 1) / 2;
  if (qualities_ + length() > count_of(bytes)) throw damaged_bam();
}

void BamRecord::spell(std::vector<Base>& bases) const {
  const Index bytes = qualities_ - bases_;
  bases.resize(2 * bytes);
  const auto* packed = reinterpret_cast<const std::uint8_t*>(bytes_.data()) + bases_;
  Base* out = bases.data();
  for (Index i = 0; i < bytes; ++i) std::memcpy(out + 2 * i, kBasePairs[packed[i]].data(), 2);
}

bool BamRecord::aligns_elsewhere() const {
  if (bytes_.find('Z', qualities_ + length()) == bytes_.npos) return false;
  const auto is_text = [&](Index value) { return value && bytes_[value - 1] == 'Z'; };
  return is_text(value_of("XA")) || is_text(value_of("SA"));
}

bool BamRecord::is_duplex_parent() const {
  const Index value = value_of("dx");
  if (!value || std::string_view("csi").find(bytes_[value - 1]) == bytes_.npos) return false;
  const std::string_view number = bytes_.substr(value, size_of_number(bytes_[value - 1]));
  return number.find_first_not_of('\xff') == number.npos;
}

Index BamRecord::value_of(std::string_view name) const {
  const Index size = count_of(bytes_);
  for (Index tag = qualities_ + length(); tag + 3 < size;) {
    if (bytes_[tag] == name[0] && bytes_[tag + 1] == name[1]) return tag + 3;
    const char type = bytes_[tag + 2];
    tag += 3;
    if (type == 'Z' || type == 'H') {
      tag = std::min(bytes_.find('\0', tag), bytes_.size()) + 1;
    } else if (type == 'B') {
      if (tag + 5 > size) throw damaged_bam();
      tag += 5 + size_of_number(bytes_[tag]) * at<std::uint32_t>(tag + 1);
    } else {
      tag += size_of_number(type);
    }
  }
  return 0;
}

}  // namespace spantig::formats
