#include "pairs/pair_store.hpp"

#include <utility>

#include "base/file_transfer.hpp"

namespace spantig::pairs {
namespace {

constexpr Index kStartsBytes = (kBlockReads + 1) * sizeof(std::uint32_t);

void encode_calls(const Base* bases, const std::uint8_t* qualities, Index size, BaseCall* calls) {
  for (Index i = 0; i < size; ++i) {
    const int quality = std::clamp(qualities[i] - '!', 1, PairStore::kBestQuality);
    calls[i] = bases[i] == 'N' ? 0 : code_of(bases[i]) | quality << 2;
  }
}

}  // namespace

PairStore::PairStore(int file)
    : file_(new int(dup(file)), [](const int* own) { close(*own), delete own; }) {}

void PairStore::add(Span<Base> bases, Span<std::uint8_t> qualities, Span<Index> sizes,
                    int library) {
  library_ends_.resize(library + 1, reads_);
  Index at = 0;
  for (const Index size : sizes) {
    if (reads_++ % kBlockReads == 0) {
      if (file_ && !blocks_.empty()) spill_last_block();
      blocks_.emplace_back();
    }
    CallBlock& last = blocks_.back();
    const Index start = last.starts.back();
    if (start + size > INT32_MAX) throw std::bad_alloc();
    last.calls.resize(start + size);
    encode_calls(bases.begin() + at, qualities.begin() + at, size, last.calls.data() + start);
    last.starts.push_back(start + size);
    at += size;
  }
  bases_ += bases.size();
  library_ends_.back() = reads_;
}

void PairStore::spill_last_block() {
  const CallBlock last = std::exchange(blocks_.back(), {});
  const Index at = file_ends_.back();
  transfer_all(pwrite, *file_, reinterpret_cast<const char*>(last.starts.data()), kStartsBytes, at);
  transfer_all(pwrite, *file_, last.calls.data(), count_of(last.calls), at + kStartsBytes);
  file_ends_.push_back(at + kStartsBytes + count_of(last.calls));
}

CallBlock PairStore::block(Index number) const {
  if (number + 1 >= count_of(file_ends_)) return blocks_[number];
  CallBlock own;
  const Index at = file_ends_[number];
  own.starts.resize(kBlockReads + 1);
  transfer_all(pread, *file_, reinterpret_cast<char*>(own.starts.data()), kStartsBytes, at);
  own.calls.resize(own.starts.back());
  transfer_all(pread, *file_, own.calls.data(), count_of(own.calls), at + kStartsBytes);
  return own;
}

}  // namespace spantig::pairs
