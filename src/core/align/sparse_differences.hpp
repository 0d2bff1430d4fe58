#pragma once

#include <optional>

#include "align/traceback.hpp"

namespace spantig::align {

// As `find_differences`, in time that grows with the differences and not with the length: equal
// bases are skipped a word at a time, and a wavefront (Ukkonen 1985) runs from each mismatch to the
// next long match. Nothing if the read has too many for that.
std::optional<std::vector<Difference>> sparse_differences(Span<Base> text, Span<Base> read);

}  // namespace spantig::align
