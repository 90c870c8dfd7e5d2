#include "gramprobe/diff/search/blame.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/diff/proofs/inclusion.hpp"
#include "gramprobe/grammar/derivation.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lex/scan/token_machine.hpp"

namespace gramprobe::diff {
namespace {

using Kind = DifferenceCause::Kind;

constexpr std::uint64_t kClearingSteps = 5'000'000;

/// Those of `rules`, which all have counterparts, that cannot be cleared.
std::vector<Nonterminal> not_cleared(const GrammarPair& pair, Version version,
                                     const std::set<Nonterminal>& rules) {
  Budget budget(kClearingSteps);
  std::optional<MergedGrammar> merged;
  try {
    merged = rules.size() > 1 && pair.tokens().is_exact ? merge_grammars(pair, budget) : std::nullopt;
  } catch (const LimitError&) {
    merged.reset();  // Precedence passes a limit, which the proofs report.
  }
  if (!merged) {
    return {rules.begin(), rules.end()};
  }
  std::vector<Supposition> supposed;
  std::vector<Supposition> doubted;
  for (const Nonterminal rule : pair.side(version).grammar().nonterminals()) {
    if (const std::optional<Nonterminal> counterpart = pair.changes(version).counterparts[rule]) {
      supposed.emplace_back(merged->classes[version][rule],
                            merged->classes[other_than(version)][*counterpart]);
      doubted.insert(doubted.end(), rules.count(rule), supposed.back());
    }
  }
  const std::vector<bool> holds = check_one_by_one(merged->grammar, supposed, doubted, budget);
  std::vector<Nonterminal> left;
  std::size_t index = 0;
  for (const Nonterminal rule : rules) {
    left.insert(left.end(), holds[index++] ? 0 : 1, rule);
  }
  return left;
}

/// Of the productions that meet `is_suspect`, if any do: the one that has the unreadable token, or else the
/// nearest before it, and of those the innermost.
template <class Predicate>
Production nearest(const Grammar& grammar, const Difference& difference, Predicate is_suspect) {
  const Derivation& tree = difference.derivation;
  const std::vector<Extent> extents = extents_of(grammar, tree);
  const std::optional<std::size_t> owner = owner_of(grammar, difference);
  const auto rank = [&](std::size_t node) {
    const Extent& extent = extents[node];
    const bool is_set = grammar.info(grammar.lhs(tree[node])).construct == Construct::Set;
    const std::size_t distance = difference.position - std::min(difference.position, extent.end_token);
    return std::tuple(is_set, !is_suspect(tree[node]), extent.first_token > difference.position, distance,
                      node != owner, extent.end - node);
  };
  std::size_t best = 0;
  for (std::size_t node = 1; node < tree.size(); ++node) {
    best = rank(node) < rank(best) ? node : best;
  }
  return tree[best];
}

/// The ε that leaves a loop or a state has the span of the whole construct, which is too much to quote.
std::string written_form(const Grammar& grammar, Production production) {
  const Construct construct = grammar.info(grammar.lhs(production)).construct;
  const std::string_view source = grammar.info(production).span.text();
  if (construct == Construct::State && !source.empty()) {
    return abridged(source);
  }
  const bool is_left_out =
      grammar.rhs(production).empty() && (construct == Construct::Optional || construct == Construct::Loop);
  return abridged(is_left_out ? shown_name(grammar, grammar.lhs(production))
                              : shown_alternative(grammar, production));
}

DifferenceCause cause_at(const GrammarPair& pair, Version version, Kind kind, Production production) {
  const Grammar& grammar = pair.side(version).grammar();
  const Nonterminal rule = grammar.info(grammar.lhs(production)).rule;
  const std::optional<Nonterminal> counterpart = pair.changes(version).counterparts[rule];
  const Span& place = grammar.info(production).span;
  return {
      .kind = kind,
      .rule = rule_name(grammar, rule),
      .detail = written_form(grammar, production),
      .place = place ? place : grammar.info(rule).span,
      .other_place = counterpart ? pair.side(other_than(version)).grammar().info(*counterpart).span : Span()};
}

struct Match {
  const ScanRule* rule = nullptr;
  std::string_view text{};
};

Match first_match(const Side& side, std::string_view text) {
  const std::optional<TokenMachine::Match> match = side.machine().longest_match(kInitialMode, text);
  return match ? Match{&side.machine().rule(match->rule), text.substr(0, match->length)} : Match();
}

/// How one scanner reads the text at `offset`, where its token number `index` may or may not begin.
struct View {
  std::string name{};
  std::string clause{};
  Span place{};
};

View view_of(const Side& side, std::string_view text, const ScannedText& scan, std::size_t index,
             std::size_t offset) {
  const Match match = first_match(side, text.substr(offset));
  const auto quoted = [](std::string_view part) { return ticked(abridged(printable(part))); };
  if (index < scan.tokens.size() && scan.lexemes[index].begin == offset) {
    const TerminalInfo& info = side.grammar().info(scan.tokens[index]);
    const bool is_matched =
        match.rule != nullptr && match.rule->terminal == scan.tokens[index] && match.rule->span;
    return {info.name,
            fmt::format("reads {} as {}", quoted(text.substr(offset, scan.lexemes[index].end - offset)),
                        ticked(info.name)),
            is_matched ? match.rule->span : info.span};
  }
  if (scan.error_offset == offset) {
    return {.clause = "has no token for " + quoted(text.substr(offset))};
  }
  if (match.rule == nullptr || match.rule->action != ScanRule::Action::Skip) {
    return {.name = std::string(kSkippedText), .clause = "skips it"};
  }
  return {match.rule->name.empty() ? std::string(kSkippedText) : match.rule->name,
          "skips " + quoted(match.text), match.rule->span};
}

}  // namespace

HarmfulChanges find_harmful_changes(const GrammarPair& pair, Version version) {
  const Grammar& grammar = pair.side(version).grammar();
  const RuleChanges& changes = pair.changes(version);
  const auto lacks_counterpart = [&](Nonterminal rule) { return !changes.counterparts[rule]; };
  Digraph uses{.size = grammar.nonterminals().size()};
  std::set<Nonterminal> doubted;
  for (const Production production : grammar.productions()) {
    const Nonterminal rule = grammar.info(grammar.lhs(production)).rule;
    bool is_doubted = changes.is_changed[production];
    for (const Symbol symbol : grammar.rhs(production)) {
      if (symbol.is_nonterminal() && lacks_counterpart(grammar.info(symbol.nonterminal()).rule)) {
        uses.edges.emplace_back(rule.index(), grammar.info(symbol.nonterminal()).rule.index());
        is_doubted = true;
      }
    }
    if (is_doubted && !lacks_counterpart(rule)) {
      doubted.insert(rule);
    }
  }
  std::vector<Digraph::Vertex> guilty;
  for (const Nonterminal rule : not_cleared(pair, version, doubted)) {
    guilty.push_back(rule.index());
  }
  for (const Nonterminal start : grammar.starts()) {
    guilty.insert(guilty.end(), lacks_counterpart(grammar.info(start).rule) ? 1 : 0,
                  grammar.info(start).rule.index());
  }
  const std::vector<bool> is_guilty = reachable_from(uses, guilty);
  HarmfulChanges harmful;
  for (const Production production : grammar.productions()) {
    harmful.add(changes.is_changed[production] &&
                is_guilty[grammar.info(grammar.lhs(production)).rule.index()]);
  }
  return harmful;
}

std::size_t offset_of(std::size_t position, const ScannedText& scan, std::string_view text) {
  return position < scan.tokens.size() ? scan.lexemes[position].begin
                                       : scan.error_offset.value_or(text.size());
}

std::optional<std::size_t> owner_of(const Grammar& grammar, const Difference& difference) {
  std::vector<std::size_t> open;
  std::optional<std::size_t> owner;
  std::size_t position = 0;
  walk(
      grammar, difference.derivation, [&](std::size_t node) { open.push_back(node); },
      [&](Terminal) { owner = position++ <= difference.position ? open.back() : owner; },
      [&](std::size_t) { open.pop_back(); });
  return owner;
}

bool takes_a_change(const GrammarPair& pair, Version version, DerivationView derivation) {
  return std::ranges::any_of(derivation,
                             [&](Production each) { return pair.changes(version).is_changed[each]; });
}

DifferenceCause blame_rule(const GrammarPair& pair, Version version, const HarmfulChanges& harmful,
                           const Difference& difference) {
  const auto is_harmful = [&](Production each) { return harmful[each]; };
  return cause_at(pair, version, Kind::Rule, nearest(pair.side(version).grammar(), difference, is_harmful));
}

DifferenceCause blame_precedence(const GrammarPair& pair, Version version, const Difference& difference) {
  const Grammar& grammar = pair.side(version).grammar();
  const auto is_ranked = [&](Production each) {
    return std::ranges::binary_search(pair.changes(version).suspects, each);
  };
  DifferenceCause cause = cause_at(pair, version, Kind::Precedence, nearest(grammar, difference, is_ranked));
  if (difference.position < difference.tokens.size()) {
    if (const auto partner = pair.tokens().partners[version][difference.tokens[difference.position]]) {
      cause.other_place = pair.side(other_than(version)).grammar().info(*partner).span;
    }
  }
  return cause;
}

DifferenceCause blame_start(const GrammarPair& pair, Version version, Nonterminal start) {
  const Grammar& grammar = pair.side(version).grammar();
  return {.kind = Kind::Start, .rule = rule_name(grammar, start), .place = grammar.info(start).span};
}

std::optional<DifferenceCause> blame_skipping(const Side& own, std::string_view text, const ScannedText& scan,
                                              std::size_t offset) {
  const auto holds_it = [&](const Lexeme& lexeme) { return lexeme.begin <= offset && offset < lexeme.end; };
  if (offset >= text.size() || std::ranges::any_of(scan.lexemes, holds_it)) {
    return std::nullopt;
  }
  const View ours = view_of(own, text, {}, 0, offset);
  return DifferenceCause{
      .kind = Kind::Token, .rule = ours.name, .detail = "does not skip it", .place = ours.place};
}

std::optional<DifferenceCause> blame_token(const GrammarPair& pair, Version version, std::string_view text,
                                           const Both<ScannedText>& scans) {
  const ScannedText& own = scans[version];
  const ScannedText& other = scans[other_than(version)];
  std::size_t index = 0;
  while (index < own.tokens.size() && index < other.tokens.size() &&
         pair.tokens().partners[version][own.tokens[index]] == other.tokens[index] &&
         own.lexemes[index].begin == other.lexemes[index].begin &&
         own.lexemes[index].end == other.lexemes[index].end) {
    ++index;
  }
  const std::size_t offset = std::min(offset_of(index, own, text), offset_of(index, other, text));
  if (offset == text.size()) {
    return std::nullopt;
  }
  const View ours = view_of(pair.side(version), text, own, index, offset);
  const View theirs = view_of(pair.side(other_than(version)), text, other, index, offset);
  return DifferenceCause{.kind = Kind::Token,
                         .rule = ours.name,
                         .detail = theirs.clause,
                         .place = ours.place,
                         .other_place = theirs.place};
}

}  // namespace gramprobe::diff
