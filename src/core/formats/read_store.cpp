#include "formats/read_store.hpp"

#include <array>

#include "base/file_transfer.hpp"
#include "base/hash.hpp"

namespace spantig::formats {
namespace {

void pack_bases(Span<Base> bases, std::uint8_t* out) {
  Index at = 0;
  for (std::uint32_t four; at + 4 <= bases.size(); at += 4) {
    std::memcpy(&four, &bases[at], 4);
    out[at / 4] = (four >> 1 & 0x03030303) * 0x01041040 >> 24;
  }
  for (; at < bases.size(); ++at) out[at / 4] |= code_of(bases[at]) << at % 4 * 2;
}

const auto kUnpacked = [] {
  std::array<std::array<Base, 4>, 256> table{};
  for (int byte = 0; byte < 256; ++byte) {
    for (int i = 0; i < 4; ++i) table[byte][i] = base_of(byte >> 2 * i & 3);
  }
  return table;
}();

}  // namespace

ReadStore::ReadStore(int bases_file, int qualities_file)
    : bases_file_(dup(bases_file)), qualities_file_(dup(qualities_file)) {}

ReadStore::~ReadStore() { close(bases_file_), close(qualities_file_); }

void ReadStore::append(Sequences reads, Span<std::uint8_t> qualities) {
  const Index first_base = total_length(), first_byte = first_byte_.back();
  std::vector<std::uint8_t> packed(reads.bases.size() / 4 + reads.size() + 8);
  for (Index i = 0; i < reads.size(); ++i) {
    const Span<Base> read = reads[i];
    std::uint8_t* const own = packed.data() + (first_byte_.back() - first_byte);
    pack_bases(read, own);
    // The bytes after a read are still zero.
    for (Index at = 0; 4 * at < read.size(); at += 8)
      checksum_ = mix(checksum_ + load_word(own + at));
    Index called_to = total_length();
    for_each_called_stretch(read, 1, [&](Span<Base> called) {
      const Index start = total_length() + (called.begin() - read.begin());
      if (start > called_to) uncalled_.emplace_back(called_to, start);
      called_to = start + called.size();
    });
    offsets_.push_back(total_length() + read.size());
    if (called_to < total_length()) uncalled_.emplace_back(called_to, total_length());
    checksum_ =
        mix(checksum_ + total_length() + (uncalled_.empty() ? 0 : mix(uncalled_.back().first)));
    first_byte_.push_back(first_byte_.back() + (read.size() + 3) / 4);
  }
  transfer_all(pwrite, bases_file_, packed.data(), first_byte_.back() - first_byte, first_byte);
  // Reads with no qualities leave a hole in the file, which reads as zeros.
  transfer_all(pwrite, qualities_file_, qualities.begin(), qualities.size(), first_base);
  if (qualities.size()) scored_ = first_base + qualities.size();
}

Fetched ReadStore::bases(Index read, Index begin, Index end) const {
  thread_local std::vector<std::uint8_t> storage;
  const Index bytes = (end + 3) / 4 - begin / 4;
  if (count_of(storage) <= bytes) storage.resize(bytes + 1);
  std::uint8_t* const packed = storage.data();
  transfer_all(pread, bases_file_, packed, bytes, first_byte_[read] + begin / 4);

  Fetched fetched(end - begin);
  Base* const out = fetched.writable();
  const int skipped = begin % 4;
  std::memcpy(out, kUnpacked[packed[0]].data() + skipped, 4 - skipped);
  for (Index i = 1; i < bytes; ++i) std::memcpy(out + 4 * i - skipped, &kUnpacked[packed[i]], 4);

  const Index low = offsets_[read] + begin, high = offsets_[read] + end;
  auto run = std::partition_point(uncalled_.begin(), uncalled_.end(),
                                  [&](const auto& one) { return one.second <= low; });
  for (; run != uncalled_.end() && run->first < high; ++run)
    std::fill(out + (std::max(run->first, low) - low), out + (std::min(run->second, high) - low),
              'N');
  return fetched;
}

Fetched ReadStore::qualities(Index read, Index begin, Index end) const {
  Fetched fetched(end - begin);
  if (offsets_[read] < scored_)
    transfer_all(pread, qualities_file_, fetched.writable(), end - begin, offsets_[read] + begin);
  else
    std::fill_n(fetched.writable(), end - begin, 0);
  return fetched;
}

}  // namespace spantig::formats
