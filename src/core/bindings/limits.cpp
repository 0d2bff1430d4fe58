#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/arrays.hpp"
#include "limits/repeat_scan.hpp"

namespace spantig {
namespace {

template <class Word>
std::optional<RepeatScan> scan(const SuffixText& text, Input<Word> suffix_array, Index listed,
                               int threads) {
  return without_gil([&] { return scan_repeats(text, span_of(suffix_array), listed, threads); });
}

}  // namespace

void bind_limits(nb::module_& module) {
  nb::class_<RepeatScan>(module, "RepeatScan")
      .def_ro("longest", &RepeatScan::longest)
      .def_ro("interleaved", &RepeatScan::interleaved)
      .def_ro("triple", &RepeatScan::triple)
      .def_ro("inverted", &RepeatScan::inverted)
      .def_ro("shared", &RepeatScan::shared)
      .def("pairs_of_length",
           [](const RepeatScan& scan) { return to_array(scan.pairs_of_length); });

  nb::class_<SuffixText>(module, "SuffixText")
      .def("__init__",
           [](SuffixText* self, Input<Base> bases, Input<Index> offsets, Input<bool> circular,
              bool both_strands, Index padding) {
             nb::gil_scoped_release release;
             new (self)
                 SuffixText(sequences_of(bases, offsets), span_of(circular), both_strands, padding);
           })
      .def(
          "text",
          [](const SuffixText& self) {
            // pydivsufsort only reads it, but ctypes refuses a read-only buffer.
            return Output<Base>(const_cast<Base*>(self.text().data()), {self.text().size()});
          },
          nb::rv_policy::reference_internal)
      .def("scan", scan<std::int32_t>)
      .def("scan", scan<std::int64_t>);
}

}  // namespace spantig
