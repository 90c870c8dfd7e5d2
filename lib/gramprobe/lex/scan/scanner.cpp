#include "gramprobe/lex/scan/scanner.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

#include "gramprobe/base/large_pages.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/lex/scan/matcher.hpp"
#include "gramprobe/lex/scan/reading.hpp"

namespace gramprobe {
namespace {

/// States past this many entries, which are the farthest from a start, get no row.
constexpr std::size_t kMaxEntries = std::size_t{4} << 20U;

/// The table is run over this many bytes at a time, so that its output fits a buffer with no test for room.
constexpr std::size_t kChunkBytes = 512;

/// The low bits of `Entry::ended`. With one number for both, the compiler would make a branch of the tests.
constexpr std::uint32_t kEmits = 1;
constexpr std::uint32_t kEnds = 2;
constexpr std::uint32_t kFlagBits = 2;

/// Empty matches can pass from mode to mode for ever; this many in a row are an error.
constexpr std::size_t kMaxEmptyMatches = 100'000;

/// Of the search for a reading: some seconds, and what parsing takes in the largest grammars.
constexpr std::uint64_t kReadingSteps = 100'000'000;
constexpr std::uint64_t kReadingStepsForEachByte = 2'000;

/// In steps of a plain parse, since the scanner's matches come on top. Setting up costs one for each item.
constexpr std::uint64_t kCostOfAReadingStep = 6;

}  // namespace

class Scanner::Run {
 public:
  Run(const Scanner& scanner, std::string_view text, Lexemes lexemes)
      : scanner_(scanner),
        machine_(scanner.machine_),
        text_(text),
        lexemes_(lexemes),
        matcher_(machine_, text) {}

  ScannedText run() {
    // Pages that are never written cost nothing, and a vector that grows is copied.
    reserve_large(scanned_.tokens, text_.size() / 2);
    scanned_.lexemes.reserve(lexemes_ == Lexemes::Keep ? text_.size() / 2 : 0);
    bool is_plain = !machine_.needs_context();
    while (is_plain && offset_ < text_.size() && !scanned_.error_offset) {
      if (offset_ >= matcher_.horizon()) {
        offset_ = lexemes_ == Lexemes::Keep ? follow_table<Lexemes::Keep>() : follow_table<Lexemes::Drop>();
      }
      is_plain = match_token();
    }
    if (!scanned_.error_offset && (!is_plain || has_rule_for_end())) {
      Budget budget(kReadingSteps + kReadingStepsForEachByte * text_.size());
      Stepper stepper(machine_, text_, matcher_, stacks_);
      finish_reading(
          stepper,
          {.offset = static_cast<std::uint32_t>(offset_), .modes = modes_, .layout = stepper.first_layout()},
          machine_.lexing(), [&]() -> const Sets& { return scanner_.sets(); },
          scanner_.rivals_ ? &*scanner_.rivals_ : nullptr, budget, lexemes_, scanned_);
      scanned_.steps =
          budget.spent() == 0 ? 0 : scanner_.grammar_.items().size() + (kCostOfAReadingStep * budget.spent());
    }
    return std::move(scanned_);
  }

 private:
  struct TablePlace {
    std::size_t offset;
    std::uint32_t begin;  ///< Of the token.
    std::size_t row;
  };

  [[nodiscard]] bool at_line_start() const { return offset_ == 0 || text_[offset_ - 1] == '\n'; }

  [[nodiscard]] bool has_rule_for_end() const { return !machine_.textless(modes_.top).at_end.empty(); }

  /// Returns the start of the first token that the table could not finish. There always is one: the last.
  template <Lexemes kLexemes>
  std::size_t follow_table() {
    const auto offset = static_cast<std::uint32_t>(offset_);
    TablePlace place{offset, offset, scanner_.row_of(machine_.start(modes_.top, at_line_start()))};
    while (place.row != 0 && place.offset < text_.size()) {
      const std::size_t count = follow_chunk<kLexemes>(place, token_buffer_.data(), lexeme_buffer_.data());
      scanned_.tokens.insert(scanned_.tokens.end(), token_buffer_.data(), token_buffer_.data() + count);
      if constexpr (kLexemes == Lexemes::Keep) {
        scanned_.lexemes.insert(scanned_.lexemes.end(), lexeme_buffer_.data(), lexeme_buffer_.data() + count);
      }
    }
    return place.begin;
  }

  /// Returns how many tokens it wrote. Inlined, the loop would have too few registers.
  template <Lexemes kLexemes>
  [[gnu::noinline]] std::size_t follow_chunk(TablePlace& place, Terminal* tokens, Lexeme* lexemes) const {
    const auto& columns = scanner_.columns_;
    const char* const text = text_.data();
    auto [offset, begin, row] = place;
    const std::size_t end = std::min(offset + kChunkBytes, text_.size());
    std::size_t count = 0;
    while (row != 0 && offset < end) {
      const auto here = static_cast<std::uint32_t>(offset);
      const auto byte = static_cast<unsigned char>(text[offset]);
      const Entry* column = nullptr;
      if (byte < columns.size()) [[likely]] {
        column = columns[byte];
        ++offset;
      } else {
        std::size_t after = offset;
        column = scanner_.table_.data() + machine_.alphabet().take(text_, after).index();
        offset = after;
      }
      const Entry entry = column[row];
      row = entry.row;
      tokens[count] = Terminal(entry.ended >> kFlagBits);
      if constexpr (kLexemes == Lexemes::Keep) {
        lexemes[count] = {begin, here};
      }
      count += entry.ended & kEmits;
      begin = (entry.ended & kEnds) != 0 ? here : begin;
    }
    place = {offset, begin, row};
    return count;
  }

  /// Takes one token or one stretch of skipped text, with the `more` matches that lead up to it. If that
  /// needs more than the longest match, it takes nothing and returns false.
  bool match_token() {
    const std::size_t begin = offset_;
    const ModeStack modes = modes_;
    const ScanRule* rule = nullptr;
    do {
      const Match match = matcher_.longest(offset_, modes_.top, at_line_start());
      rule = match.rule ? &machine_.rule(*match.rule) : nullptr;
      if ((rule != nullptr && rule->leaves_a_choice()) || (offset_ == text_.size() && has_rule_for_end())) {
        offset_ = begin;
        modes_ = modes;
        return false;
      }
      if (offset_ == text_.size() && offset_ > begin && machine_.rejects_unfinished_token()) {
        scanned_.error_offset = begin;
        return true;
      }
      if (rule == nullptr && offset_ == text_.size()) {
        return true;  // ANTLR and Flex both drop a `more` that the text ends in.
      }
      empty_matches_ = match.end == offset_ ? empty_matches_ + 1 : 0;
      if (rule == nullptr || rule->action == ScanRule::Action::Reject || empty_matches_ > kMaxEmptyMatches ||
          !stacks_.apply(rule->mode_steps, modes_)) {
        scanned_.error_offset = begin;
        return true;
      }
      offset_ = match.end;
    } while (rule->action == ScanRule::Action::More);
    if (rule->action == ScanRule::Action::Emit) {
      scanned_.tokens.push_back(rule->terminal);
      if (lexemes_ == Lexemes::Keep) {
        scanned_.lexemes.push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(offset_)});
      }
    }
    return true;
  }

  const Scanner& scanner_;
  const TokenMachine& machine_;
  std::string_view text_;
  Lexemes lexemes_;
  Matcher matcher_;
  ModeStacks stacks_;
  ModeStack modes_;
  std::size_t offset_ = 0;
  std::size_t empty_matches_ = 0;
  ScannedText scanned_;

  /// Clearing these for each run would take longer than scanning a short text.
  static inline thread_local std::array<Terminal, kChunkBytes> token_buffer_{};
  static inline thread_local std::array<Lexeme, kChunkBytes> lexeme_buffer_{};
};

Scanner::Scanner(const TokenMachine& machine, const Grammar& grammar)
    : machine_(machine),
      grammar_(grammar),
      width_(machine.alphabet().classes().size()),
      table_(std::min(machine.dfa().states().size(), kMaxEntries / width_) * width_) {
  for (char32_t character = 0; character < columns_.size(); ++character) {
    columns_[character] = table_.data() + machine.alphabet().class_of(character).index();
  }
  for (const DfaState state : machine.dfa().states()) {
    if (row_of(state) != 0 && machine.dfa().is_expanded(state)) {
      fill_row(state);
    }
  }
  if (machine.first_rule_wins() && machine.lexing() == Lexing::Contextual) {
    rivals_.emplace(grammar);
  }
}

const Sets& Scanner::sets() const {
  std::call_once(has_sets_, [&] { sets_.emplace(grammar_); });
  return *sets_;
}

std::uint32_t Scanner::row_of(DfaState state) const {
  const std::size_t row = state.index() * width_;
  return row < table_.size() ? static_cast<std::uint32_t>(row) : 0;
}

void Scanner::fill_row(DfaState state) {
  Entry* const row = &table_[row_of(state)];
  const std::optional<PatternId> winner = machine_.winner(state);
  const Mode mode = machine_.mode_of(state);
  const DfaState start = machine_.start(mode, false);
  if (winner && machine_.rule(*winner).is_simple() && start == machine_.start(mode, true)) {
    const Terminal token = machine_.rule(*winner).terminal;
    const std::uint32_t ended = (token.index() << kFlagBits) | kEnds | (token == kEndOfInput ? 0 : kEmits);
    for (const Dfa::Edge& edge : machine_.dfa().edges(start)) {
      row[edge.on.index()] = {row_of(edge.target), ended};
    }
  }
  for (const Dfa::Edge& edge : machine_.dfa().edges(state)) {
    row[edge.on.index()] = {row_of(edge.target), 0};
  }
}

ScannedText Scanner::scan(std::string_view text, Lexemes lexemes) const {
  if (text.size() >= std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError({}, "a text to scan must be smaller than 4 GB");
  }
  return Run(*this, text, lexemes).run();
}

}  // namespace gramprobe
