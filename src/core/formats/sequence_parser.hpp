#pragma once

#include <cstdlib>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/read_ids.hpp"
#include "formats/read_store.hpp"

namespace spantig::formats {

// The cause and the remedy. The caller adds the file and SequenceParser::line().
struct ParseError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Grown by realloc, which moves pages rather than holding two copies of a large read set.
using GrowingBytes = std::unique_ptr<std::uint8_t[], decltype(&std::free)>;

struct ParsedSequences {
  GrowingBytes bases{nullptr, std::free};
  std::vector<Index> offsets{0};
  std::vector<std::string> headers;
  std::vector<Index> header_lines;
  Index empty_records = 0;
};

struct SequenceRecord {
  std::string header, bases, qualities;  // FASTA has no qualities
};

// kRecords streams: each record, even an empty one, waits whole for take_records().
enum class Keep { kBases, kHeaders, kRecords };

// Parses FASTA and FASTQ of any line width from chunks of bytes in which lines end in '\n'.
// Bases become upper case, U becomes T, and every ambiguity code becomes N.
// Except with kHeaders, a record that is tagged as the parent of a duplex read is left out.
class SequenceParser {
 public:
  explicit SequenceParser(Keep keep) : keep_(keep) {}

  void feed(std::string_view chunk);
  void end_file();
  ParsedSequences take() { return std::move(parsed_); }
  // With kBases, each base's Phred score, or 0 if it has none. Null if no read has any.
  GrowingBytes take_qualities();
  // With kBases, moves the records that are complete.
  void move_to(ReadStore& store);
  // With kHeaders, 256 * its place + its letter for each ambiguity code.
  std::vector<Index> take_ambiguous() { return std::move(ambiguous_); }
  // With kHeaders, each place at which the case changes. The first starts lower case.
  std::vector<Index> take_case_changes() { return std::move(case_changes_); }
  std::vector<SequenceRecord> take_records() { return std::exchange(records_, {}); }

  Index line() const { return line_; }
  Index bases() const { return streamed_ + size_; }
  Index empty_records() const { return parsed_.empty_records; }
  Index tagged_parents() const { return tagged_parents_; }
  // With kBases, of the reads that were kept.
  const ReadIds& ids() const { return ids_; }
  bool saw_qualities() const { return saw_qualities_; }
  Index ambiguity_codes() const { return ambiguity_codes_; }

 private:
  enum class Expect { kHeader, kFastaBases, kFastqBases, kQualities };

  void read_line(std::string_view line);
  void begin_record(std::string_view line);
  void end_record();
  void append_bases(std::string_view line);
  void note_case(std::string_view line);
  void append_scores(std::string_view line, Index at);
  Index record_length() const { return size_ - parsed_.offsets.back(); }

  Keep keep_;
  bool saw_qualities_ = false;
  ParsedSequences parsed_;
  GrowingBytes scores_{nullptr, std::free};
  Index scored_ = 0, score_capacity_ = 0;
  std::vector<SequenceRecord> records_;
  std::vector<Index> ambiguous_, case_changes_;
  ReadIds ids_;
  Index kept_reads_ = 0, tagged_parents_ = 0;
  Index size_ = 0, capacity_ = 0, streamed_ = 0;
  Expect expect_ = Expect::kHeader;
  std::string unfinished_line_, header_, quality_text_;
  Index line_ = 0, header_line_ = 0, qualities_ = 0, ambiguity_codes_ = 0;
};

}  // namespace spantig::formats
