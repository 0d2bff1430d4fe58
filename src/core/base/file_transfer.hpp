#pragma once

#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/span.hpp"

namespace spantig {

// Repeats `pread` or `pwrite` until all bytes are through. A failure is a std::system_error.
template <class Transfer, class Byte>
void transfer_all(Transfer transfer, int file, Byte* bytes, Index size, Index at) {
  while (size > 0) {
    const Index done = transfer(file, bytes, size, at);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) throw std::system_error(done ? errno : EIO, std::generic_category());
    bytes += done, size -= done, at += done;
  }
}

}  // namespace spantig
