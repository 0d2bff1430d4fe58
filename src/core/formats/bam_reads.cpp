#include "formats/bam_reads.hpp"

namespace spantig::formats {

std::string BamReads::feed(std::string_view chunk) {
  constexpr int kNoQuality = 0xff, kMaxQuality = '~' - '!';
  std::string text;
  std::vector<Base> bases;
  splitter_.feed(chunk, [&](const BamRecord& record) {
    if (record.is(BamRecord::kSecondary | BamRecord::kSupplementary)) return;
    unaligned_ += record.is(BamRecord::kUnaligned);
    record.spell(bases);
    bases.resize(record.length());
    std::replace(bases.begin(), bases.end(), Base('='), Base('N'));
    std::string qualities(record.qualities(), record.qualities() + record.length());
    for (char& quality : qualities) {
      const int score = std::uint8_t(quality);
      quality = '!' + (score == kNoQuality ? 0 : std::min(score, kMaxQuality));
    }
    if (record.is(BamRecord::kReverse)) {
      reverse_complement(bases.data(), bases.data() + bases.size());
      std::reverse(qualities.begin(), qualities.end());
    }
    text += '@';
    for (const char letter : record.name()) {
      if (letter > ' ') text += letter;
    }
    text.append("\n").append(bases.begin(), bases.end()).append("\n+\n").append(qualities) += '\n';
  });
  return text;
}

}  // namespace spantig::formats
