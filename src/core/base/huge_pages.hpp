#pragma once

#include <sys/mman.h>

#include <cstdint>
#include <vector>

namespace spantig {

// Zeros for a table that is read at random. On small pages, most look-ups would miss the TLB.
template <class T>
std::vector<T> zeros_on_huge_pages(std::size_t size) {
  std::vector<T> table;
  table.reserve(size);
#ifdef MADV_HUGEPAGE
  constexpr std::uintptr_t kPage = 2 << 20;
  const auto start = reinterpret_cast<std::uintptr_t>(table.data());
  const auto first = (start + kPage - 1) / kPage * kPage, end = start + size * sizeof(T);
  if (first < end) madvise(reinterpret_cast<void*>(first), end - first, MADV_HUGEPAGE);
#endif
  table.resize(size);
  return table;
}

}  // namespace spantig
