#pragma once

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

#include "base/span.hpp"

namespace spantig {

// Returns work(begin, end) for each batch of [0, count), in order. Batches do not depend on the
// number of threads, so neither does anything that is summed or joined from the results.
template <class Work>
auto map_batches(Index count, Index batch_size, int threads, Work work) {
  std::vector<decltype(work(count, count))> results((count + batch_size - 1) / batch_size);
  std::atomic<Index> next{0};
  auto worker = [&] {
    for (Index batch; (batch = next++) < count_of(results);) {
      results[batch] = work(batch * batch_size, std::min(count, (batch + 1) * batch_size));
    }
  };
  std::vector<std::future<void>> others;
  for (Index i = 1; i < std::min<Index>(threads, count_of(results)); ++i) {
    others.push_back(std::async(std::launch::async, worker));
  }
  worker();
  for (auto& other : others) other.get();
  return results;
}

template <class T>
std::vector<T> concatenate(std::vector<std::vector<T>> parts) {
  std::size_t total = 0;
  for (const auto& part : parts) total += part.size();
  std::vector<T> whole;
  whole.reserve(total);
  for (auto& part : parts) {
    whole.insert(whole.end(), part.begin(), part.end());
    std::vector<T>().swap(part);
  }
  return whole;
}

}  // namespace spantig
