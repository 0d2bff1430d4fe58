#include "bindings/arrays.hpp"
#include "formats/bam_reads.hpp"
#include "formats/sequence_parser.hpp"

namespace spantig::bindings {
namespace {

nb::list take_records(formats::SequenceParser& parser) {
  nb::list records;
  for (const formats::SequenceRecord& r : parser.take_records()) {
    records.append(nb::make_tuple(as_bytes(r.header), as_bytes(r.bases), as_bytes(r.qualities)));
  }
  return records;
}

Output<std::uint8_t> bytes_to_array(formats::GrowingBytes bytes, std::size_t size) {
  auto* data = bytes ? bytes.release() : static_cast<std::uint8_t*>(std::malloc(1));
  return Output<std::uint8_t>(data, {size},
                              nb::capsule(data, [](void* p) noexcept { std::free(p); }));
}

nb::object take_qualities(formats::SequenceParser& parser) {
  formats::GrowingBytes scores = parser.take_qualities();
  return scores ? nb::cast(bytes_to_array(std::move(scores), parser.bases())) : nb::none();
}

nb::tuple take_parsed(formats::SequenceParser& parser) {
  const std::size_t size = parser.bases();
  formats::ParsedSequences parsed = parser.take();
  nb::list headers;
  for (const auto& header : parsed.headers) headers.append(as_bytes(header));
  return nb::make_tuple(bytes_to_array(std::move(parsed.bases), size),
                        to_array(std::move(parsed.offsets)), headers,
                        to_array(std::move(parsed.header_lines)), parsed.empty_records);
}

}  // namespace

void bind_formats(nb::module_& module) {
  nb::exception<formats::ParseError>(module, "ParseError", PyExc_ValueError);
  nb::class_<formats::BamReads>(module, "BamReads")
      .def(nb::init<>())
      .def("feed",
           [](formats::BamReads& reads, nb::bytes chunk) {
             const std::string_view bytes(chunk.c_str(), chunk.size());
             return as_bytes(without_gil([&] { return reads.feed(bytes); }));
           })
      .def("finish", &formats::BamReads::finish)
      .def_prop_ro("unaligned", &formats::BamReads::unaligned)
      .def_prop_ro("aligned_or_paired", &formats::BamReads::aligned_or_paired);
  nb::class_<formats::ReadStore, ReadSet>(module, "ReadStore")
      .def(nb::init<int, int>())
      .def_prop_ro("checksum", &formats::ReadStore::checksum);
  nb::enum_<formats::Keep>(module, "Keep")
      .value("BASES", formats::Keep::kBases)
      .value("HEADERS", formats::Keep::kHeaders)
      .value("RECORDS", formats::Keep::kRecords);
  nb::class_<formats::SequenceParser>(module, "SequenceParser")
      .def(nb::init<formats::Keep>())
      .def("feed",
           [](formats::SequenceParser& parser, nb::bytes chunk) {
             const std::string_view text(chunk.c_str(), chunk.size());
             without_gil([&] { parser.feed(text); });
           })
      .def("move_to", &formats::SequenceParser::move_to, Unlocked())
      .def_prop_ro("empty_records", &formats::SequenceParser::empty_records)
      .def_prop_ro("tagged_parents", &formats::SequenceParser::tagged_parents)
      .def("named_parents",
           [](formats::SequenceParser& parser) { return to_array(parser.ids().duplex_parents()); })
      .def("repeated_reads",
           [](formats::SequenceParser& parser) { return to_array(parser.ids().repeated()); })
      .def("end_file", &formats::SequenceParser::end_file)
      .def("take", take_parsed)
      .def("take_qualities", take_qualities)
      .def("take_records", take_records)
      .def("take_ambiguous",
           [](formats::SequenceParser& parser) { return to_array(parser.take_ambiguous()); })
      .def("take_case_changes",
           [](formats::SequenceParser& parser) { return to_array(parser.take_case_changes()); })
      .def_prop_ro("line", &formats::SequenceParser::line)
      .def_prop_ro("bases", &formats::SequenceParser::bases)
      .def_prop_ro("saw_qualities", &formats::SequenceParser::saw_qualities)
      .def_prop_ro("ambiguity_codes", &formats::SequenceParser::ambiguity_codes);
}

}  // namespace spantig::bindings
