#include "formats/read_ids.hpp"

#include <algorithm>
#include <cctype>
#include <tuple>

namespace spantig::formats {
namespace {

constexpr std::string_view kUuidShape = "00000000-0000-0000-0000-000000000000";
constexpr std::string_view kWordBreaks = " \t";

bool starts_with_uuid(std::string_view text) {
  const auto fits = [](char shape, unsigned char c) {
    return shape == '-' ? c == '-' : std::isxdigit(c) != 0;
  };
  return text.size() >= kUuidShape.size() &&
         std::equal(kUuidShape.begin(), kUuidShape.end(), text.begin(), fits);
}

std::size_t hash_of_text(std::string_view text) { return std::hash<std::string_view>{}(text); }

}  // namespace

bool has_duplex_parent_tag(std::string_view header) {
  const std::size_t start = header.find(kDuplexParentTag), end = start + kDuplexParentTag.size();
  const auto breaks = [&](std::size_t at) {
    return at == header.size() || kWordBreaks.find(header[at]) != kWordBreaks.npos;
  };
  return start != header.npos && start > 0 && breaks(start - 1) && breaks(end);
}

void ReadIds::add(Index read, std::string_view header, std::string_view bases) {
  // Archives put their own name first.
  if (!starts_with_uuid(header)) header.remove_prefix(header.find_first_of(kWordBreaks) + 1);
  if (!starts_with_uuid(header)) return;
  std::string_view id = header.substr(0, kUuidShape.size()), rest = header.substr(id.size());
  if (!rest.empty() && rest[0] == ';' && starts_with_uuid(rest.substr(1))) {
    parents_.push_back(hash_of_text(id));
    parents_.push_back(hash_of_text(rest.substr(1, id.size())));
    id = header.substr(0, 2 * id.size() + 1);
  }
  reads_.push_back({read, hash_of_text(id), hash_of_text(bases)});
}

std::vector<Index> ReadIds::duplex_parents() const {
  std::vector<std::size_t> parents = parents_;
  std::sort(parents.begin(), parents.end());
  std::vector<Index> found;
  for (const Named& one : reads_) {
    if (std::binary_search(parents.begin(), parents.end(), one.id)) found.push_back(one.read);
  }
  return found;
}

std::vector<Index> ReadIds::repeated() const {
  std::vector<Named> reads = reads_;
  std::sort(reads.begin(), reads.end(), [](const Named& a, const Named& b) {
    return std::tie(a.id, a.bases, a.read) < std::tie(b.id, b.bases, b.read);
  });
  std::vector<Index> found;
  for (std::size_t i = 1; i < reads.size(); ++i) {
    const Named &one = reads[i], &before = reads[i - 1];
    if (one.id == before.id && one.bases == before.bases) found.push_back(one.read);
  }
  return found;
}

}  // namespace spantig::formats
