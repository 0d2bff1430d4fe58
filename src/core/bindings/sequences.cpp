#include "align/window_search.hpp"
#include "base/rotation.hpp"
#include "bindings/arrays.hpp"
#include "formats/sequence_parser.hpp"
#include "simulate/base_calls.hpp"
#include "simulate/reads.hpp"

namespace spantig {
namespace {

nb::bytes as_bytes(const std::string& text) { return nb::bytes(text.data(), text.size()); }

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

std::vector<Index> count_windows(Span<Base> text, Span<Index> starts, Index size, int threads) {
  std::vector<const Base*> windows;
  for (const Index start : starts) windows.push_back(&text[start]);
  const auto places = search_windows(windows, size, text, threads);
  std::vector<Index> counts(starts.size());
  for (Index i = 0; i < count_of(places); ++i) counts[i / 2] += count_of(places[i]);
  return counts;
}

}  // namespace

void bind_sequences(nb::module_& module) {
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

  module.def("least_rotation", [](Input<Base> circle) {
    return without_gil([&] { return least_rotation(span_of(circle)); });
  });

  module.def("count_windows", [](Input<Base> text, Input<Index> starts, Index size, int threads) {
    return to_array(
        without_gil([&] { return count_windows(span_of(text), span_of(starts), size, threads); }));
  });

  module.def("copy_reads", [](Input<Base> bases, Input<Index> offsets, Input<Index> origins,
                              double substitution, double insertion, double deletion, int threads) {
    CopiedReads reads = without_gil([&] {
      return copy_reads(sequences_of(bases, offsets), rows_of<ReadOrigin>(origins),
                        {substitution, insertion, deletion}, threads);
    });
    return nb::make_tuple(to_array(std::move(reads.bases)), to_table(std::move(reads.tallies)));
  });

  module.def("call_mates", [](Input<Base> bases, Input<Index> offsets, Input<std::uint8_t> profile,
                              Index first, std::uint64_t seed, bool interleaved, int threads) {
    const CalledMates mates = without_gil([&] {
      return call_mates(sequences_of(bases, offsets), {span_of(profile)}, first, seed, interleaved,
                        threads);
    });
    nb::list fastq;
    for (const std::string& text : mates.fastq) fastq.append(as_bytes(text));
    return nb::make_tuple(fastq, mates.substitutions);
  });
}

}  // namespace spantig
