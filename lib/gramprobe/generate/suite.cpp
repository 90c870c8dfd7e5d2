#include "gramprobe/generate/suite.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/generate/draft.hpp"
#include "gramprobe/generate/mutate/meet_constraints.hpp"
#include "gramprobe/generate/sample/enumerator.hpp"
#include "gramprobe/generate/sample/rule_paths.hpp"
#include "gramprobe/generate/sample/usable_rules.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe {
namespace {

/// A listing ends after this many sentences in a row that have no text, since all the rest may have none.
constexpr std::uint64_t kMostUnspellable = 100'000;

constexpr std::uint64_t kCoverSteps = 60'000'000;
constexpr std::size_t kCoverCandidates = 4;  ///< Taking the best of a few keeps the suite small.
constexpr std::size_t kCoverTries = 64;      ///< Precedence, token rules or the range may refuse most draws.

std::string shown_range(LengthRange range) {
  return range.least == range.most ? std::to_string(range.least)
                                   : fmt::format("{}..{}", range.least, range.most);
}

TreeSize shortest_sentence(const Sets& sets) {
  TreeSize shortest = TreeSize::none();
  for (const Nonterminal start : sets.grammar().starts()) {
    shortest = std::min(shortest, sets.yields().of(start));
  }
  return shortest;
}

bool has_longer_sentence(const Sets& sets, std::size_t length) {
  const LengthSets lengths(sets, kLengthLimit);
  return std::ranges::any_of(sets.grammar().starts(), [&](Nonterminal start) {
    const TreeSize shortest = sets.yields().of(start);
    return shortest.exists() && shortest.tokens + lengths.bound(LengthSets::of(start)) > length;
  });
}

[[noreturn]] void refuse_empty(const Generator& generator) {
  const Grammar& grammar = generator.oracle().grammar();
  const Span place = grammar.info(grammar.starts().front()).span;
  const TreeSize shortest = shortest_sentence(generator.sets());
  if (!shortest_sentence(generator.oracle().sets()).exists()) {
    throw InputError(Code::NoSentence, place, "the grammar has no sentence at all");
  }
  if (!shortest.exists()) {
    throw InputError(Code::NoSentence, place,
                     "every sentence needs a token that no text is certain to give, or has weight 0");
  }
  const std::string least =
      (shortest.tokens == TreeSize::kHuge ? "at least " : "") + counted(shortest.tokens, "token");
  if (shortest.tokens > kLengthLimit) {
    throw LimitError(place, fmt::format("the shortest sentence has {}, which passes the limit of {}", least,
                                        counted(kLengthLimit, "token")));
  }
  throw InputError(Code::NoSentence, place,
                   fmt::format("no sentence has length {}", shown_range(generator.options().lengths.value())),
                   fmt::format("the shortest has {}; try a wider --length", least));
}

SuiteOutcome giving_up(std::string message, std::string help = {}) {
  return {true, {diagnose(Code::GaveUp, {}, std::move(message), std::move(help))}};
}

/// Visits each sentence of one length that is not also one of an earlier start rule.
class Listing {
 public:
  Listing(const Generator& generator, std::optional<std::uint64_t> count, const Effort& effort,
          const InputSink& sink)
      : generator_(generator),
        most_unspellable_(effort.budget(kMostUnspellable).remaining()),
        left_(count.value_or(Budget::kUnlimited)),
        sink_(sink),
        parser_(generator.sets()) {}

  [[nodiscard]] bool is_full() const { return left_ == 0; }

  /// Why `list` returned false, if the listing is not full.
  [[nodiscard]] std::string obstacle(const Budget& budget) const {
    if (unspellable_ >= most_unspellable_) {
      return fmt::format("no text was found for {} in a row, which is the limit; raise --effort",
                         counted(unspellable_, "sentence"));
    }
    return budget.exhausted() ? "the time is up" : "the chart passes its limit of 5,000,000 items";
  }

  bool list(std::size_t length, Budget& budget) {
    const std::span<const Nonterminal> starts = generator_.oracle().grammar().starts();
    for (std::size_t index = 0; index < starts.size(); ++index) {
      const auto visit = [&](Tokens tokens) {
        const auto has_it = [&](Nonterminal start) { return parser_.accepts(start, tokens); };
        if (std::ranges::none_of(starts.first(index), has_it) &&
            generator_.oracle().admits(starts[index], tokens)) {
          offer(tokens);
        }
        return !is_full() && unspellable_ < most_unspellable_;
      };
      if (is_full() || !enumerate_sentences(generator_.samplers()[index].expander().lengths(), starts[index],
                                            length, budget, visit)) {
        return false;
      }
    }
    return true;
  }

 private:
  void offer(Tokens tokens) {
    const Spacing spacing = generator_.options().spacings.front();
    const std::optional<std::string> text = generator_.oracle().lexicon().spell(tokens, spacing);
    input_.text = text.value_or("");
    input_.sample.tokens.assign(tokens.begin(), tokens.end());
    if (Random random(0); text && meet_constraints(generator_, MayChange::Lexemes, random, input_)) {
      sink_(input_);
      --left_;
      unspellable_ = 0;
    } else {
      ++unspellable_;
    }
  }

  const Generator& generator_;
  std::uint64_t most_unspellable_;
  std::uint64_t unspellable_ = 0;
  std::uint64_t left_;
  const InputSink& sink_;
  EarleyParser parser_;
  TestInput input_;
};

/// A step is a node or a token. In a tree that outgrows the processor's caches, each takes far longer.
std::uint64_t steps_for(const Sample& sample) {
  constexpr std::size_t kLargeTree = 5000;
  constexpr std::uint64_t kStepsInALargeTree = 8;
  const std::size_t size = std::max(sample.derivation.size(), sample.tokens.size());
  return size * (size > kLargeTree ? kStepsInALargeTree : 1);
}

/// Of a few valid inputs through a path, the one that covers most.
std::optional<TestInput> best_through(const Generator& generator, const RulePaths& paths,
                                      const RulePath& path, Random& random, Budget& budget) {
  const std::optional<LengthRange>& range = generator.options().lengths;
  const Spine spine = paths.spine(path);
  std::optional<TestInput> best;
  std::size_t best_gain = 0;
  TestInput input;
  for (std::size_t tries = 0, candidates = 0;
       tries < kCoverTries && candidates < kCoverCandidates && !budget.exhausted(); ++tries) {
    const std::size_t start = tries % generator.samplers().size();
    const Sampler& sampler = generator.samplers()[start];
    if (sampler.lengths().empty()) {
      continue;
    }
    // Where long sentences keep failing, the shortest one has the best chance.
    const std::size_t length = tries < kCoverTries / 2 ? sampler.random_length(random) : 0;
    if (!sampler.sample_through(spine, path.last, length, random, input.sample) ||
        !budget.spend(steps_for(input.sample)) ||
        !generator.spell_valid(generator.sets().grammar().starts()[start], random, input) ||
        (range && !range->contains(input.sample.tokens.size()))) {
      continue;
    }
    ++candidates;
    const std::size_t gain = paths.gain(input.sample.derivation);
    if (gain > best_gain ||
        (best && gain == best_gain && input.sample.tokens.size() < best->sample.tokens.size())) {
      best_gain = gain;
      best = input;
    }
  }
  return best;
}

Diagnostic report_uncovered(const Grammar& grammar, std::span<const Production> left, std::size_t total,
                            std::string_view noun) {
  constexpr std::size_t kMostShown = 10;
  Diagnostic diagnostic =
      diagnose(Code::Uncovered, {},
               fmt::format("no valid text was found for {} of {}", left.size(), counted(total, noun)));
  Note note{.text = left.size() > kMostShown ? "the first of them end in" : "they end in"};
  for (const Production production : left.first(std::min(left.size(), kMostShown))) {
    note.rows.push_back(
        {std::to_string(number_of(production)), abridged(shown_production(grammar, production), 90)});
  }
  diagnostic.notes.push_back(std::move(note));
  return diagnostic;
}

bool has_line_break(std::string_view text) {
  return text.find('\n') != std::string_view::npos || text.find('\r') != std::string_view::npos;
}

/// Those that the rules use and that no text is certain to give.
Diagnostics tokens_left_out(const Oracle& oracle) {
  const Grammar& grammar = oracle.grammar();
  if (assumptions_about(Assumption::About::Text, oracle.language().assumptions()).empty()) {
    return {};
  }
  std::set<Terminal> left_out;
  for (const Production production : useful_productions(oracle.sets())) {
    for (const Symbol symbol : grammar.rhs(production)) {
      if (symbol.is_terminal() && symbol != kEndOfInput && !oracle.lexicon().can_spell(symbol.terminal())) {
        left_out.insert(symbol.terminal());
      }
    }
  }
  std::vector<std::string> names;
  std::ranges::transform(left_out, std::back_inserter(names),
                         [&](Terminal token) { return ticked(grammar.name(token)); });
  if (names.empty()) {
    return {};
  }
  return {diagnose(Severity::Note, Code::Uncovered, {},
                   fmt::format("no input will hold {}, as no text is certain to give {}", listed(names, "or"),
                               names.size() == 1 ? "it" : "them"))};
}

}  // namespace

Diagnostics check_lengths(const Generator& generator) {
  const std::optional<LengthRange>& range = generator.options().lengths;
  if (!generator.has_sentence(range)) {
    refuse_empty(generator);
  }
  std::vector<std::string> gaps;
  for (std::size_t length = range ? range->least : 0; range && length <= range->most; ++length) {
    const std::size_t first = length;
    while (length <= range->most && !generator.has_sentence(LengthRange{length, length})) {
      ++length;
    }
    if (length > first) {
      gaps.push_back(shown_range({first, length - 1}));
    }
  }
  Diagnostics notes = tokens_left_out(generator.oracle());
  if (!gaps.empty()) {
    notes.push_back(
        diagnose(Severity::Note, Code::NoSentence, {}, "no sentence has length " + listed(gaps, "or", 12)));
  }
  return notes;
}

SuiteOutcome generate_random(const Generator& generator, Validity validity,
                             std::optional<std::uint64_t> count, const Effort& effort,
                             const InputSink& sink) {
  TestInput input;
  for (std::uint64_t index = 0; (!count || index < *count) && !has_passed(effort.deadline); ++index) {
    Random random(effort.seed, index);
    if (validity == Validity::Valid && !generator.valid(random, input)) {
      return giving_up(
          "no sentence that was tried could be built and written as valid text",
          "precedence, constraints or the token rules may forbid them all; try another --length");
    }
    if (validity != Validity::Valid && !generator.invalid(random, input)) {
      return giving_up(
          "no near miss that was tried could be confirmed invalid",
          "the grammar may accept every string of its tokens, or have no sentence near that --length");
    }
    sink(input);
  }
  return {};
}

SuiteOutcome generate_all(const Generator& generator, std::optional<std::uint64_t> count,
                          const Effort& effort, const InputSink& sink) {
  const std::size_t shortest = shortest_sentence(generator.sets()).tokens;
  const LengthRange range =
      generator.options().lengths.value_or(LengthRange{shortest, shortest + Sampler::kUsualSlack});
  Listing listing(generator, count, effort, sink);
  Budget budget(Budget::kUnlimited, effort.deadline);
  for (std::size_t length = range.least; length <= range.most && !listing.is_full(); ++length) {
    if (!listing.list(length, budget) && !listing.is_full()) {
      return giving_up(fmt::format("the sentences of {} are not all listed: {}", counted(length, "token"),
                                   listing.obstacle(budget)));
    }
  }
  if (generator.options().lengths || listing.is_full() ||
      !has_longer_sentence(generator.sets(), range.most)) {
    return {};
  }
  return {.diagnostics = {
              diagnose(Severity::Warning, Code::GaveUp, {},
                       fmt::format("sentences of more than {} are not listed", counted(range.most, "token")),
                       "ask for them with --length")}};
}

SuiteOutcome generate_cover(const Generator& generator, std::size_t rules, const Effort& effort,
                            const InputSink& sink) {
  RulePaths paths(generator.sets(), rules);
  Budget budget = effort.budget(kCoverSteps);
  Random random(effort.seed);
  // A sentence for a deep path covers the shallow ones on its way.
  std::vector<const RulePath*> order;
  for (const RulePath& path : paths.all()) {
    order.push_back(&path);
  }
  std::ranges::stable_sort(order, std::greater(), [&](const RulePath* path) {
    return generator.sets().contexts().size(generator.sets().grammar().lhs(path->last)).whole;
  });
  for (const RulePath* path : order) {
    if (paths.is_covered(*path) || budget.exhausted()) {
      continue;
    }
    if (std::optional<TestInput> input = best_through(generator, paths, *path, random, budget)) {
      paths.cover(input->sample.derivation);
      sink(*input);
    }
  }
  std::vector<Production> left;
  for (const RulePath& path : paths.all()) {
    if (!paths.is_covered(path)) {
      left.push_back(path.last);
    }
  }
  if (left.empty()) {
    return {};
  }
  Diagnostic report =
      report_uncovered(generator.oracle().grammar(), left, order.size(), rules == 1 ? "production" : "path");
  if (!budget.exhausted()) {
    report.help = "--length, precedence, constraints or the token rules may forbid them";
  } else if (has_passed(effort.deadline)) {
    report.help = "the time is up; raise --timeout";
  } else {
    report.help = fmt::format("the search passed its limit of {}; raise --effort",
                              counted(effort.scaled(kCoverSteps), "step"));
  }
  return {budget.exhausted(), {std::move(report)}};
}

bool put_on_one_line(const Generator& generator, std::string& text) {
  if (!has_line_break(text)) {
    return true;
  }
  const Oracle& oracle = generator.oracle();
  const Drafter drafter(generator);
  std::optional<WrittenTokens> tokens = drafter.scan(text);
  if (!tokens) {
    return false;
  }
  for (WrittenToken& token : *tokens) {
    if (has_line_break(token.lexeme)) {
      token.lexeme = drafter.plain(token.terminal).lexeme;
    }
    if (has_line_break(*token.gap)) {
      token.gap = token.terminal == kEndOfInput ? "" : " ";
    }
  }
  const bool may_change_label =
      !oracle.constraints().empty() || !oracle.lexicon().machine().is_self_contained();
  std::optional<std::string> line = drafter.spell(*tokens);
  if (!line || has_line_break(*line) ||
      (may_change_label && oracle.judge_text(*line) != oracle.judge_text(text))) {
    return false;
  }
  text = std::move(*line);
  return true;
}

}  // namespace gramprobe
