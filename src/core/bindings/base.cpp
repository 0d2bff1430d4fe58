#include <cerrno>
#include <system_error>

#include "base/rotation.hpp"
#include "base/spliced_reads.hpp"
#include "bindings/arrays.hpp"

namespace spantig::bindings {
namespace {

template <class Fetch>
auto fetching(Fetch fetch) {
  return [fetch](const ReadSet& self, Index read, Index start, Index end) {
    if (read < 0 || read >= self.size() || start < 0 || end < start || end > self.length(read))
      throw std::out_of_range("no such bases in the reads");
    const Fetched own = (self.*fetch)(read, start, end);
    return nb::bytes(own.begin(), own.size());
  };
}

}  // namespace

void bind_base(nb::module_& module) {
  nb::register_exception_translator([](const std::exception_ptr& thrown, void*) {
    try {
      std::rethrow_exception(thrown);
    } catch (const std::system_error& error) {
      errno = error.code().value();
      PyErr_SetFromErrno(PyExc_OSError);
    }
  });
  nb::class_<ReadSet>(module, "ReadSet")
      .def("offsets", [](const ReadSet& self) { return to_array(self.offsets()); })
      .def_prop_ro("has_qualities", &ReadSet::has_qualities)
      .def("bases", fetching(&ReadSet::bases))
      .def("qualities", fetching(&ReadSet::qualities));
  nb::class_<PlainReads, ReadSet>(module, "PlainReads")
      .def(
          "__init__",
          [](PlainReads* self, Input<Base> bases, Input<Index> offsets,
             Input<std::uint8_t> qualities) {
            new (self) PlainReads(sequences_of(bases, offsets), span_of(qualities));
          },
          nb::arg().noconvert(), nb::arg(), nb::arg().noconvert(), nb::keep_alive<1, 2>(),
          nb::keep_alive<1, 4>());
  nb::class_<SplicedReads, ReadSet>(module, "SplicedReads")
      .def(
          "__init__",
          [](SplicedReads* self, const ReadSet& source, Input<Index> splices) {
            new (self) SplicedReads(source, rows_of<Splice>(splices));
          },
          nb::arg(), nb::arg().noconvert(), nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>());
  module.def("least_rotation", [](Input<Base> circle) {
    return without_gil([&] { return least_rotation(span_of(circle)); });
  });
}

}  // namespace spantig::bindings
