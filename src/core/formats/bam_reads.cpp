#include "formats/bam_reads.hpp"

namespace spantig::formats {

std::string BamReads::feed(std::string_view chunk) {
  constexpr int kNoQuality = 0xff, kMaxQuality = '~' - '!';
  std::string text;
  std::vector<Base> bases;
  splitter_.feed(chunk, [&](const BamRecord& record) {
    aligned_or_paired_ += !record.is(BamRecord::kUnaligned) || record.is(BamRecord::kPaired);
    if (record.is(BamRecord::kSecondary | BamRecord::kSupplementary)) return;
    unaligned_ += record.is(BamRecord::kUnaligned);
    record.spell(bases);
    bases.resize(record.length());
    std::replace(bases.begin(), bases.end(), Base('='), Base('N'));
    const bool has_qualities = record.length() && record.qualities()[0] != kNoQuality;
    std::string qualities(record.qualities(), record.qualities() + record.length());
    for (char& quality : qualities)
      quality = '!' + std::min<int>(std::uint8_t(quality), kMaxQuality);
    if (record.is(BamRecord::kReverse)) {
      reverse_complement(bases.data(), bases.data() + bases.size());
      std::reverse(qualities.begin(), qualities.end());
    }
    text += has_qualities ? '@' : '>';
    for (const char letter : record.name()) {
      if (letter > ' ') text += letter;
    }
    if (record.is_duplex_parent()) text.append(" ").append(kDuplexParentTag);
    text.append("\n").append(bases.begin(), bases.end()) += '\n';
    if (has_qualities) text.append("+\n").append(qualities) += '\n';
  });
  return text;
}

}  // namespace spantig::formats
