#include "bindings/arrays.hpp"
#include "repeats/repeat_scan.hpp"

namespace spantig::bindings {

void bind_repeats(nb::module_& module) {
  using Scan = repeats::RepeatScan;
  auto counts = [](auto field) { return [=](const Scan& scan) { return to_array(scan.*field); }; };
  auto rows = [](auto field) { return [=](const Scan& scan) { return to_table(scan.*field); }; };
  auto list = [](auto field) {
    return [=](const Scan& scan) {
      return nb::make_tuple(to_table((scan.*field).rows), (scan.*field).complete_from);
    };
  };
  nb::class_<Scan>(module, "RepeatScan")
      .def("__init__",
           [](Scan* self, Input<Base> bases, Input<Index> offsets, Input<bool> circular,
              bool both_strands, Index direct, Index any, Index kept, int threads) {
             nb::gil_scoped_release release;
             new (self) Scan(repeats::scan_repeats(sequences_of(bases, offsets), span_of(circular),
                                                   both_strands, {direct, any, kept}, threads));
           })
      .def("pairs_of_length", counts(&Scan::pairs_of_length))
      .def("triples_of_length", counts(&Scan::triples_of_length))
      .def("direct", list(&Scan::direct))
      .def("any", list(&Scan::any))
      .def("interleaved", rows(&Scan::interleaved))
      .def("triple", rows(&Scan::triple))
      .def("inverted", rows(&Scan::inverted))
      .def("shared", rows(&Scan::shared));
}

}  // namespace spantig::bindings
