#include "gramprobe/parse/recovery/repair.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/core.h>

#include "gramprobe/analysis/prefix/prefix_parser.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/parse/engines/earley.hpp"

namespace gramprobe {
namespace {

using Kind = TokenEdit::Kind;

constexpr std::uint64_t kRepairSteps = 300'000'000;  ///< At effort 1. The search is cubic at worst.
constexpr std::size_t kFirstLookBack = 4;  ///< Tokens before the first error that a second try may edit.
constexpr std::size_t kWidening = 16;      ///< Each try parses the input again, so there must be few.

struct LowerBound {
  std::size_t edits = 0;
  std::size_t first_error = 0;
  std::vector<std::uint32_t> still_needed{};
};

/// A late position, not before `floor`, from which the tokens up to `error` stand in no sentence.
std::optional<std::size_t> start_of_fault(PrefixParser& parser, Tokens tokens, std::size_t floor,
                                          std::size_t error) {
  for (std::size_t length = error == tokens.size() ? 1 : 0;; length += 1 + length / 2) {
    const std::size_t begin = error - std::min(length, error - floor);
    if (begin < tokens.size() && parser.reach(parser.anywhere(), tokens, begin, error + 1) <= error) {
      return begin;
    }
    if (begin == floor) {
      return std::nullopt;
    }
  }
}

/// Counts stretches that are invalid in any context and do not overlap.
LowerBound lower_bound_of(const Sets& sets, Tokens tokens, std::size_t most_edits, Budget& budget) {
  PrefixParser parser(sets, budget);
  const std::size_t past_end = tokens.size() + 1;
  LowerBound bound{.first_error = parser.reach(parser.start(), tokens, 0, past_end),
                   .still_needed = std::vector<std::uint32_t>(past_end + 1)};
  std::size_t floor = 0;
  for (std::size_t error = bound.first_error; error < past_end && bound.edits <= most_edits;) {
    if (parser.has_given_up()) {
      break;
    }
    ++bound.edits;
    const std::optional<std::size_t> begin = start_of_fault(parser, tokens, floor, error);
    if (begin && !parser.has_given_up()) {
      ++bound.still_needed[*begin];
    }
    floor = error + 1;
    error = floor < tokens.size() ? parser.reach(parser.anywhere(), tokens, floor, past_end) : past_end;
  }
  for (std::size_t position = past_end; position > 0; --position) {
    bound.still_needed[position - 1] += bound.still_needed[position];
  }
  return bound;
}

/// Edits near the first error are what people expect, and much cheaper to search. Only a failure has to be
/// confirmed over the whole input.
std::optional<std::vector<TokenEdit>> edits_within(const Sets& sets, Tokens tokens, const LowerBound& bound,
                                                   std::size_t most, Budget& budget) {
  for (std::size_t look_back = 0;; look_back = look_back * kWidening + kFirstLookBack) {
    const std::size_t earliest = bound.first_error - std::min(bound.first_error, look_back);
    auto edits = cheapest_edits(sets, tokens, {most, earliest, bound.still_needed}, budget);
    if (edits || earliest == 0 || budget.exhausted()) {
      return edits;
    }
  }
}

/// `values` has one for each token. A token that an edit adds gets `added(edit)`.
template <class Value, class Added>
std::vector<Value> with_edits(std::span<const Value> values, const std::vector<TokenEdit>& edits,
                              Added added) {
  std::vector<Value> result;
  std::size_t position = 0;
  for (const TokenEdit& edit : edits) {
    result.insert(result.end(), values.data() + position, values.data() + edit.position);
    if (edit.kind != Kind::Delete) {
      result.push_back(added(edit));
    }
    position = edit.position + (edit.kind == Kind::Insert ? 0 : 1);
  }
  result.insert(result.end(), values.data() + position, values.data() + values.size());
  return result;
}

void confirm(const Sets& sets, const Repair& repair) {
  const EarleyParser earley(sets);
  const auto rejects = [&](Nonterminal start) {
    Budget unlimited;
    return earley.parse(start, repair.tokens, Want::Verdict, unlimited).verdict == Verdict::Rejected;
  };
  if (repair.edits.size() != repair.least || std::ranges::all_of(sets.grammar().starts(), rejects)) {
    throw std::logic_error("a repair is not confirmed");
  }
}

/// With `padding` on both sides of each edit, where the text has no white space of its own.
std::string edited_text(const Language& language, const Input& input, const std::vector<TokenEdit>& edits,
                        std::string_view padding) {
  const std::string_view original = input.source()->text();
  const auto is_space = [](char byte) { return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r'; };
  std::string text;
  std::size_t copied = 0;
  for (const TokenEdit& edit : edits) {
    const Span place = place_of(edit, input);
    text += original.substr(copied, std::max(copied, place.begin()) - copied);
    copied = std::max(copied, place.end());
    if (edit.kind != Kind::Delete) {
      text += text.empty() || is_space(text.back()) ? "" : padding;
      text += input.is_token_names() ? language.grammar().name(edit.token)
                                     : language.lexicon().plain_lexeme(edit.token).value_or("");
    }
    text += text.empty() || is_space(text.back()) || copied == original.size() || is_space(original[copied])
                ? ""
                : padding;
  }
  return text.append(original.substr(copied));
}

std::optional<std::string> repaired_text(const Language& language, const Input& input, const Repair& repair) {
  if (input.is_token_names()) {
    return edited_text(language, input, repair.edits, " ");
  }
  for (const std::string_view padding : {"", " "}) {
    std::string text = edited_text(language, input, repair.edits, padding);
    const ScannedText scanned = language.lexicon().scan(text, Lexemes::Drop);
    if (!scanned.error_offset && scanned.tokens == repair.tokens) {
      return text;
    }
  }
  std::vector<std::string_view> lexemes;
  for (std::size_t position = 0; position < input.tokens().size(); ++position) {
    lexemes.push_back(input.span_of(position).text());
  }
  const auto kept = with_edits(KeptLexemes(lexemes), repair.edits, [](const TokenEdit&) { return ""; });
  return language.lexicon().spell(repair.tokens, Spacing::Readable, kept);
}

std::string described(const Grammar& grammar, const Input& input, const TokenEdit& edit) {
  if (edit.kind == Kind::Insert) {
    return fmt::format("insert {}", token_phrase(grammar, edit.token));
  }
  const std::string old = ticked(abridged(place_of(edit, input).text(), 40));
  return edit.kind == Kind::Delete
             ? fmt::format("delete {}", old)
             : fmt::format("replace {} with {}", old, token_phrase(grammar, edit.token));
}

}  // namespace

Repair repair_tokens(const Sets& sets, Tokens tokens, std::size_t most_edits, Budget& budget) {
  const LowerBound bound = lower_bound_of(sets, tokens, most_edits, budget);
  Repair repair{.least = bound.edits};
  for (; repair.least <= most_edits; ++repair.least) {
    if (auto edits = edits_within(sets, tokens, bound, repair.least, budget)) {
      repair.is_found = true;
      repair.edits = std::move(*edits);
      repair.tokens = with_edits(tokens, repair.edits, [](const TokenEdit& edit) { return edit.token; });
      confirm(sets, repair);
      break;
    }
    if (budget.exhausted()) {
      repair.is_out_of_budget = true;
      break;
    }
  }
  return repair;
}

Repair repair_input(const Language& language, const Sets& sets, const Input& input, const Effort& effort) {
  if (input.scan_error()) {
    return {.least = kMostEdits + 1};  // It has more gaps than the scanner passes over.
  }
  Budget budget = effort.budget(kRepairSteps);
  Repair repair =
      repair_tokens(sets, input.tokens(), std::min(effort.scaled(kMostEdits), EditAllowance::kLimit), budget);
  if (repair.is_found) {
    repair.text = repaired_text(language, input, repair);
  }
  return repair;
}

Span place_of(const TokenEdit& edit, const Input& input) {
  if (edit.kind != Kind::Insert) {
    return input.span_of(edit.position);
  }
  const std::size_t offset =
      edit.position == 0 ? input.span_of(0).begin() : input.span_of(edit.position - 1).end();
  return {input.source(), offset, offset};
}

Diagnostic repair_finding(const Grammar& grammar, const Input& input, const Repair& repair) {
  if (!repair.is_found) {
    return diagnose(Severity::Warning, Code::GaveUp, {},
                    fmt::format("no repair was found {}; it would take at least {}",
                                repair.is_out_of_budget ? "before the budget ran out" : "within the bound",
                                counted(std::max<std::size_t>(repair.least, 1), "edit")),
                    "`--effort` raises the bound and the budget; `--recover` lists the errors");
  }
  Diagnostic finding{.code = Code::Repair,
                     .severity = Severity::Note,
                     .message = fmt::format("{} the input valid, and no fewer can",
                                            counted(repair.edits.size(), "edit makes", "edits make"))};
  Note list{.text = "the edits"};
  for (const TokenEdit& edit : repair.edits) {
    const Label& label =
        finding.labels.emplace_back(Label{place_of(edit, input), described(grammar, input, edit)});
    list.rows.push_back(
        {fmt::format("{}:{}", label.span.start().line, label.span.start().column), label.text});
  }
  finding.notes.push_back(std::move(list));
  return finding;
}

}  // namespace gramprobe
