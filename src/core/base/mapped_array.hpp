#pragma once

#include <sys/mman.h>

#include <new>
#include <utility>

#include "base/span.hpp"

namespace spantig {

// Zeros on huge pages that go back to the system with the array. The heap would keep the room of
// a table that was outgrown.
template <class T>
class MappedArray {
 public:
  explicit MappedArray(Index size = 0) : size_(size) {
    if (!size) return;
    void* pages = mmap(nullptr, bytes(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
    if (pages == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    madvise(pages, bytes(), MADV_HUGEPAGE);
#endif
    items_ = static_cast<T*>(pages);
  }
  MappedArray(MappedArray&& other) noexcept { *this = std::move(other); }
  MappedArray& operator=(MappedArray&& other) noexcept {
    std::swap(items_, other.items_), std::swap(size_, other.size_);
    return *this;
  }
  ~MappedArray() {
    if (items_) munmap(items_, bytes());
  }

  T& operator[](Index i) const { return items_[i]; }
  T* begin() const { return items_; }
  T* end() const { return items_ + size_; }
  Index size() const { return size_; }

 private:
  std::size_t bytes() const { return size_ * sizeof(T); }

  T* items_ = nullptr;
  Index size_ = 0;
};

}  // namespace spantig
