#include "gramprobe/parse/input.hpp"

#include <algorithm>
#include <unordered_map>

#include <fmt/core.h>

#include "gramprobe/analysis/lr/fallback.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lex/scan/lost_match.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"
#include "gramprobe/read/common/cursor.hpp"

namespace gramprobe {
namespace {

constexpr std::string_view kWhiteSpace = " \t\r\n";

using TokenIndex = std::unordered_map<std::string_view, Terminal>;

/// Neither the end of input nor Bison's `error`, which no input holds.
std::vector<Terminal> input_tokens(const Grammar& grammar) {
  std::vector<Terminal> tokens;
  for (const Terminal token : grammar.terminals()) {
    if (token != kEndOfInput && grammar.info(token).kind != TerminalInfo::Kind::Error) {
      tokens.push_back(token);
    }
  }
  return tokens;
}

/// A name goes before an alias, and both before a literal's bare text.
TokenIndex index_tokens(const Grammar& grammar) {
  TokenIndex index;
  const std::vector<Terminal> tokens = input_tokens(grammar);
  for (const Terminal token : tokens) {
    index.emplace(grammar.name(token), token);
  }
  for (const Terminal token : tokens) {
    for (const std::string& alias : grammar.info(token).aliases) {
      index.emplace(alias, token);
    }
  }
  for (const Terminal token : tokens) {
    index.emplace(grammar.info(token).text, token);
  }
  return index;
}

/// The name at the start of `text`. One in quotes or angle brackets may hold spaces.
std::string_view first_name(std::string_view text, const TokenIndex& index) {
  constexpr std::size_t kLongestName = 200;
  const std::string_view word = text.substr(0, text.find_first_of(kWhiteSpace));
  if (std::string_view("'\"<").find(text.front()) == std::string_view::npos) {
    return word;
  }
  const std::size_t close = text.substr(0, kLongestName).find(text.front() == '<' ? '>' : text.front(), 1);
  const bool is_spaced = close != std::string_view::npos && close >= word.size();
  return is_spaced && index.contains(text.substr(0, close + 1)) ? text.substr(0, close + 1) : word;
}

std::optional<Terminal> look_up(std::string_view name, const TokenIndex& index) {
  auto found = index.find(name);
  if (found == index.end() && name.size() > 2 && name.front() == name.back() &&
      (name.front() == '\'' || name.front() == '"')) {
    found = index.find(name.substr(1, name.size() - 2));
  }
  return found == index.end() ? std::nullopt : std::optional(found->second);
}

Diagnostic unknown_token(const Grammar& grammar, const Span& place) {
  const std::optional<Symbol> symbol = grammar.find(place.text());
  if (symbol && symbol->is_terminal() && grammar.info(symbol->terminal()).kind == TerminalInfo::Kind::Error) {
    return diagnose(Code::Rejected, place,
                    fmt::format("`{}` stands for a syntax error, so no input holds it", place.text()),
                    "`--recover` tries the alternatives that use it");
  }
  const std::optional<std::string> near =
      nearest_name(place.text(), token_names(grammar, input_tokens(grammar)));
  return diagnose(Code::Rejected, place,
                  fmt::format("`{}` is not a token of the grammar", abridged(place.text())),
                  near ? fmt::format("did you mean `{}`?", *near)
                       : "put spaces between token names, or give real input with `--text`");
}

Diagnostic unmatched_text(const SourcePtr& source, std::size_t offset) {
  std::size_t end = offset;
  std::string message = "the input ends inside a token";
  if (offset < source->text().size()) {
    const bool is_valid = next_code_point(source->text(), end) != kInvalidCodePoint;
    const std::string_view rest = source->text().substr(offset, 200);
    const std::string_view word = rest.substr(0, std::max(end - offset, rest.find_first_of(kWhiteSpace)));
    message =
        is_valid ? fmt::format("no token matches at `{}`", abridged(word, 30)) : "this is not valid UTF-8";
  }
  return diagnose(Code::Rejected, Span(source, offset, end), message);
}

/// An open quote spoils the rest of its line, and any other character the rest of its word.
std::size_t end_of_gap(std::string_view text, std::size_t offset) {
  if (offset == text.size()) {
    return offset;
  }
  const char32_t first = next_code_point(text, offset);
  if (first == '"' || first == '\'') {
    return std::min(text.find_first_of("\r\n", offset), text.size());
  }
  for (std::size_t next = offset; next < text.size() && is_word_character(next_code_point(text, next));) {
    offset = next;
  }
  return offset;
}

/// Says so if an expected token matches where the scanner gave another.
void explain_lost_match(const Grammar& grammar, const Input& input, std::size_t position, Tokens expected,
                        Diagnostic& finding) {
  if (input.lexicon() == nullptr || grammar.is_character_level()) {
    return;
  }
  const Span place = input.span_of(position);
  const Terminal token = input.tokens()[position];
  const std::optional<LostMatch> lost = find_lost_match(input.lexicon()->machine(), input.source()->text(),
                                                        place.begin(), place.end(), token, expected);
  if (!lost) {
    return;
  }
  const std::string loser = ticked(grammar.name(lost->terminal));
  const std::string winner = ticked(grammar.name(token));
  finding.notes.push_back(
      {lost->length == place.text().size()
           ? fmt::format("{} matches this text too, but {} wins because it comes first", loser, winner)
           : fmt::format("{} matches {} here, but {} wins because its match is longer", loser,
                         ticked(abridged(place.text().substr(0, lost->length), 40)), winner)});
}

}  // namespace

Input Input::from_text(const Language& language, SourcePtr source, AtGap at_gap) {
  Input input;
  input.source_ = std::move(source);
  input.lexicon_ = &language.lexicon();
  input.scanned_ =
      input.lexicon_->scan(input.source_->text(), at_gap == AtGap::Stop ? Lexemes::Drop : Lexemes::Keep);
  if (at_gap == AtGap::GoOn) {
    input.scan_past_gaps(language.lexicon());
  }
  if (input.scanned_.error_offset) {
    input.scan_error_ = unmatched_text(input.source_, *input.scanned_.error_offset);
  }
  return input;
}

// Each fresh scan may read far ahead before it fails, as in a comment that is never closed. So gaps are
// limited.
void Input::scan_past_gaps(const Lexicon& lexicon) {
  constexpr std::size_t kMostGaps = 1000;
  const std::string_view text = source_->text();
  for (std::size_t gaps = 0; scanned_.error_offset && gaps < kMostGaps; ++gaps) {
    const auto begin = static_cast<std::uint32_t>(*scanned_.error_offset);
    const auto end = static_cast<std::uint32_t>(end_of_gap(text, begin));
    scanned_.tokens.push_back(kEndOfInput);
    scanned_.lexemes.push_back({begin, end});
    const ScannedText rest = lexicon.scan(text.substr(end));
    scanned_.tokens.insert(scanned_.tokens.end(), rest.tokens.begin(), rest.tokens.end());
    for (const Lexeme lexeme : rest.lexemes) {
      scanned_.lexemes.push_back({end + lexeme.begin, end + lexeme.end});
    }
    scanned_.error_offset = rest.error_offset ? std::optional(end + *rest.error_offset) : std::nullopt;
  }
}

Input Input::from_token_names(const Grammar& grammar, SourcePtr source, AtGap at_gap) {
  Input input;
  input.is_token_names_ = true;
  input.source_ = std::move(source);
  const std::string_view text = input.source_->text();
  const TokenIndex index = index_tokens(grammar);
  for (std::size_t begin = text.find_first_not_of(kWhiteSpace); begin != std::string_view::npos;) {
    const std::string_view name = first_name(text.substr(begin), index);
    const std::size_t end = begin + name.size();
    const std::size_t next = text.find_first_not_of(kWhiteSpace, end);
    const std::optional<Terminal> token = look_up(name, index);
    const bool is_gap = !token && name != "ε" && (name != "$" || next != std::string_view::npos);
    if (token || (is_gap && at_gap == AtGap::GoOn)) {
      input.scanned_.tokens.push_back(token.value_or(kEndOfInput));
      input.scanned_.lexemes.push_back({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)});
    } else if (is_gap) {
      input.scan_error_ = unknown_token(grammar, Span(input.source_, begin, end));
      break;
    }
    begin = next;
  }
  if (has_fallbacks(grammar)) {
    Fallbacks(grammar).apply(input.scanned_.tokens);
  }
  return input;
}

Span Input::span_of(std::size_t position) const {
  if (scanned_.lexemes.size() < scanned_.tokens.size()) {
    scanned_.lexemes = lexicon_->scan(source_->text()).lexemes;
  }
  const std::vector<Lexeme>& lexemes = scanned_.lexemes;
  if (position < lexemes.size()) {
    return {source_, lexemes[position].begin, lexemes[position].end};
  }
  const std::size_t end = lexemes.empty() ? 0 : lexemes.back().end;
  return scan_error_ ? scan_error_->place() : Span(source_, end, end);
}

Diagnostics assumed_tokens(const Grammar& grammar, const Input& input) {
  constexpr std::size_t kMostShown = 3;
  Diagnostic note = diagnose(Code::AssumedToken, {},
                             fmt::format("this is valid if the scanner's code decides as assumed, in {}",
                                         counted(input.assumed().size(), "place")),
                             "a second `--lexer` file can say what the code does");
  if (input.lexicon() != nullptr && input.lexicon()->machine().first_rule_wins()) {
    note.message = fmt::format("this is valid if Lark's lexer cuts it as assumed, in {}",
                               counted(input.assumed().size(), "place"));
    note.help = "its LALR table may let another terminal compete there, or a back-reference may not match";
  }
  for (const AssumedMatch& match : input.assumed().first(std::min(kMostShown, input.assumed().size()))) {
    const Span place(input.source(), match.place.begin, match.place.end);
    note.labels.push_back(
        {place, match.token != kEndOfInput
                    ? fmt::format("taken as {}", ticked(grammar.name(match.token)))
                    : "taken to give no token, and to leave the scanner in a state that fits"});
  }
  return input.assumed().empty() ? Diagnostics() : Diagnostics{note};
}

Diagnostic rejection_finding(const Grammar& grammar, const Input& input, std::size_t position,
                             Tokens expected) {
  constexpr std::size_t kMostExpected = 24;
  const Span place = input.span_of(position);
  Diagnostic finding = diagnose(Code::Rejected, place, "unexpected end of input");
  if (position < input.tokens().size() && input.tokens()[position] == kEndOfInput) {
    finding = input.is_token_names() ? unknown_token(grammar, place)
                                     : unmatched_text(input.source(), place.begin());
  } else if (position < input.tokens().size()) {
    const TerminalInfo& token = grammar.info(input.tokens()[position]);
    const bool names_a_kind = token.kind == TerminalInfo::Kind::Named && token.name != place.text();
    finding.message = place.text().empty()
                          ? fmt::format("unexpected {}", token.name)
                          : fmt::format("unexpected `{}`{}", abridged(place.text(), 40),
                                        names_a_kind ? fmt::format(" ({})", token.name) : "");
    explain_lost_match(grammar, input, position, expected, finding);
  } else if (input.scan_error()) {
    finding = *input.scan_error();
  }
  finding.labels.front().text =
      expected.empty() ? "the grammar allows nothing here"
                       : fmt::format("expected {}", token_choice(grammar, expected, kMostExpected));
  return finding;
}

}  // namespace gramprobe
