#include "bindings/arrays.hpp"
#include "formats/sequence_parser.hpp"

namespace spantig {
namespace {

nb::list take_records(SequenceParser& parser) {
  nb::list records;
  for (const SequenceRecord& r : parser.take_records()) {
    records.append(nb::make_tuple(as_bytes(r.header), as_bytes(r.bases), as_bytes(r.qualities)));
  }
  return records;
}

nb::tuple take_parsed(SequenceParser& parser) {
  const std::size_t size = parser.bases();
  ParsedSequences parsed = parser.take();
  Base* bases = parsed.bases ? parsed.bases.release() : static_cast<Base*>(std::malloc(1));
  nb::capsule owner(bases, [](void* p) noexcept { std::free(p); });
  nb::list headers;
  for (const auto& header : parsed.headers) headers.append(as_bytes(header));
  return nb::make_tuple(Output<Base>(bases, {size}, owner), to_array(std::move(parsed.offsets)),
                        headers, to_array(std::move(parsed.header_lines)), parsed.empty_records);
}

}  // namespace

void bind_formats(nb::module_& module) {
  nb::exception<ParseError>(module, "ParseError", PyExc_ValueError);
  nb::enum_<Keep>(module, "Keep")
      .value("BASES", Keep::kBases)
      .value("HEADERS", Keep::kHeaders)
      .value("RECORDS", Keep::kRecords);
  nb::class_<SequenceParser>(module, "SequenceParser")
      .def(nb::init<Keep>())
      .def("feed",
           [](SequenceParser& parser, nb::bytes chunk) {
             const std::string_view text(chunk.c_str(), chunk.size());
             without_gil([&] { parser.feed(text); });
           })
      .def("end_file", &SequenceParser::end_file)
      .def("take", take_parsed)
      .def("take_records", take_records)
      .def("take_ambiguous",
           [](SequenceParser& parser) { return to_array(parser.take_ambiguous()); })
      .def_prop_ro("line", &SequenceParser::line)
      .def_prop_ro("bases", &SequenceParser::bases)
      .def_prop_ro("saw_qualities", &SequenceParser::saw_qualities)
      .def_prop_ro("ambiguity_codes", &SequenceParser::ambiguity_codes);
}

}  // namespace spantig
