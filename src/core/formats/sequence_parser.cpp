#include "formats/sequence_parser.hpp"

#include <new>

namespace spantig::formats {
namespace {

constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
constexpr std::string_view kAmbiguityCodes = "RYSWKMBDHV";

bool is_blank(char c) { return c == ' ' || c == '\t'; }

std::string_view trimmed(std::string_view line) {
  // Files joined by `cat` carry a mark at each seam.
  if (line.substr(0, 3) == kByteOrderMark) line.remove_prefix(3);
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  while (!line.empty() && is_blank(line.front())) line.remove_prefix(1);
  return line;
}

ParseError not_a_base(unsigned char c) {
  if (c == '-' || c == '.') {
    return ParseError(
        "the sequence holds alignment gaps. Remove them, or give unaligned sequences");
  }
  if (c == '>' || c == '@') {
    return ParseError(
        "a header stands where bases should. Check for a missing line, or for files that were "
        "joined without a newline between them");
  }
  const std::string shown =
      c > ' ' && c < 127 ? std::string{'\'', char(c), '\''} : "byte " + std::to_string(c);
  return ParseError(shown + " is not a base. Give DNA sequences, not protein or other text");
}

void make_room(GrowingBytes& bytes, Index& capacity, Index size) {
  if (size <= capacity) return;
  capacity = 2 * size;
  void* grown = std::realloc(bytes.get(), capacity);
  if (!grown) throw std::bad_alloc();
  bytes.release();
  bytes.reset(static_cast<std::uint8_t*>(grown));
}

}  // namespace

void SequenceParser::feed(std::string_view chunk) {
  for (std::size_t end; (end = chunk.find('\n')) != chunk.npos; chunk.remove_prefix(end + 1)) {
    if (unfinished_line_.empty()) {
      read_line(chunk.substr(0, end));
    } else {
      read_line(unfinished_line_.append(chunk.substr(0, end)));
      unfinished_line_.clear();
    }
  }
  unfinished_line_.append(chunk);
}

void SequenceParser::end_file() {
  if (!unfinished_line_.empty()) feed("\n");
  if (expect_ == Expect::kFastqBases || expect_ == Expect::kQualities) {
    throw ParseError("the file ends inside a FASTQ record. It is truncated: copy it again");
  }
  if (expect_ == Expect::kFastaBases) end_record();
  line_ = 0;
}

void SequenceParser::read_line(std::string_view line) {
  ++line_;
  line = trimmed(line);
  if (line.empty()) return;
  switch (expect_) {
    case Expect::kHeader:
      return begin_record(line);
    case Expect::kFastaBases:
      if (line[0] != '>' && line[0] != '@') return append_bases(line);
      end_record();
      return begin_record(line);
    case Expect::kFastqBases:
      if (line[0] != '+') return append_bases(line);
      expect_ = Expect::kQualities;
      qualities_ = 0;
      saw_qualities_ = true;
      break;
    case Expect::kQualities:
      if (keep_ == Keep::kBases) append_scores(line, parsed_.offsets.back() + qualities_);
      qualities_ += count_of(line);
      if (keep_ == Keep::kRecords) quality_text_.append(line);
      break;
  }
  if (qualities_ > record_length()) {
    throw ParseError("the record that starts on line " + std::to_string(header_line_) +
                     " has not one quality for each base. The file is damaged: copy it again");
  }
  if (qualities_ == record_length()) end_record();
}

void SequenceParser::begin_record(std::string_view line) {
  if (line[0] != '>' && line[0] != '@') {
    throw ParseError(
        "expected a header that starts with '>' or '@'. Give FASTA, FASTQ, GenBank or unaligned "
        "BAM");
  }
  expect_ = line[0] == '>' ? Expect::kFastaBases : Expect::kFastqBases;
  header_line_ = line_;
  header_ = line.substr(1);
}

void SequenceParser::end_record() {
  expect_ = Expect::kHeader;
  if (keep_ != Keep::kHeaders && has_duplex_parent_tag(header_)) {
    size_ = parsed_.offsets.back();
    scored_ = std::min(scored_, size_);
    quality_text_.clear();
    ++tagged_parents_;
    return;
  }
  if (keep_ == Keep::kRecords) {
    const Base* bases = parsed_.bases.get();
    records_.push_back({header_, {bases, bases + size_}, std::exchange(quality_text_, {})});
    streamed_ += std::exchange(size_, 0);
    return;
  }
  if (record_length() == 0) {
    ++parsed_.empty_records;
    return;
  }
  if (keep_ == Keep::kBases) {
    const char* bases = reinterpret_cast<const char*>(parsed_.bases.get()) + parsed_.offsets.back();
    ids_.add(kept_reads_++, header_, {bases, std::size_t(record_length())});
  }
  parsed_.offsets.push_back(size_);
  if (keep_ == Keep::kHeaders) {
    parsed_.headers.push_back(header_);
    parsed_.header_lines.push_back(header_line_);
  }
}

GrowingBytes SequenceParser::take_qualities() {
  if (scores_) append_scores({}, size_);
  return std::move(scores_);
}

void SequenceParser::move_to(ReadStore& store) {
  const Index whole = parsed_.offsets.back();
  if (whole == 0) return;
  if (scored_ > 0 && scored_ < whole) append_scores({}, whole);
  store.append({{parsed_.bases.get(), whole}, parsed_.offsets},
               {scores_.get(), std::min(scored_, whole)});
  std::memmove(parsed_.bases.get(), parsed_.bases.get() + whole, size_ -= whole);
  if ((scored_ = std::max<Index>(0, scored_ - whole)))
    std::memmove(scores_.get(), scores_.get() + whole, scored_);
  parsed_.offsets = {0}, streamed_ += whole;
}

void SequenceParser::append_scores(std::string_view line, Index at) {
  make_room(scores_, score_capacity_, at + count_of(line));
  std::fill(scores_.get() + scored_, scores_.get() + at, 0);  // the FASTA records in between
  std::transform(line.begin(), line.end(), scores_.get() + at,
                 [](std::uint8_t c) { return std::clamp<std::uint8_t>(c, '!', '~') - '!'; });
  scored_ = at + count_of(line);
}

void SequenceParser::note_case(std::string_view line) {
  // Most lines go on in the case of the line before.
  const Base usual = case_changes_.size() % 2 ? 0x20 : 0;
  Base other = 0;
  for (const char c : line) other |= Base(c) ^ usual;
  if (!(other & 0x20)) return;
  Index at = size_;
  for (const char c : line) {
    if (is_blank(c)) continue;
    if (bool(c & 0x20) != bool(case_changes_.size() % 2)) case_changes_.push_back(at);
    ++at;
  }
}

void SequenceParser::append_bases(std::string_view line) {
  if (keep_ == Keep::kHeaders) note_case(line);
  make_room(parsed_.bases, capacity_, size_ + count_of(line));
  // Nearly every line is plain ACGT, which this branch-free loop copies with vector instructions.
  Base* out = parsed_.bases.get() + size_;
  Base unusual = 0;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Base upper = line[i] & ~0x20;
    out[i] = upper;
    unusual |= Base(upper != 'A') & Base(upper != 'C') & Base(upper != 'G') & Base(upper != 'T');
  }
  if (!unusual) {
    size_ += count_of(line);
    return;
  }
  for (const char c : line) {
    if (is_blank(c)) continue;
    char upper = c & ~0x20;
    if (upper == 'U') {
      upper = 'T';
    } else if (kAmbiguityCodes.find(upper) != kAmbiguityCodes.npos) {
      if (keep_ == Keep::kHeaders) ambiguous_.push_back(256 * size_ + upper);
      upper = 'N';
      ++ambiguity_codes_;
    } else if (std::string_view("ACGTN").find(upper) == std::string_view::npos) {
      throw not_a_base(c);
    }
    parsed_.bases[size_++] = upper;
  }
}

}  // namespace spantig::formats
