#pragma once

#include <cstdint>
#include <vector>

namespace spantig {

using Index = std::int64_t;

template <class Container>
Index count_of(const Container& items) {
  return static_cast<Index>(items.size());
}

// A read-only view of an array; C++17 has no std::span.
template <class T>
class Span {
 public:
  Span() = default;
  Span(const T* data, Index size) : data_(data), size_(size) {}
  Span(const std::vector<T>& items) : Span(items.data(), count_of(items)) {}

  const T& operator[](Index i) const { return data_[i]; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  const T& back() const { return data_[size_ - 1]; }
  Index size() const { return size_; }
  bool empty() const { return size_ == 0; }

 private:
  const T* data_ = nullptr;
  Index size_ = 0;
};

}  // namespace spantig
