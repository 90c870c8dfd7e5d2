#include "gramprobe/parse/javacc/choices.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/grammar/wording.hpp"
#include "gramprobe/lower/lower.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {
namespace {

std::string expansion_name(const Lookahead& lookahead) {
  return fmt::format("LOOKAHEAD#{}", lookahead.span.begin());
}

/// An expansion that names what an overlay has removed is left out, so the tokens keep their ids.
Grammar with_expansions(const Language& language) {
  Syntax syntax = language.syntax();
  for (const Lookahead& lookahead : syntax.descent->lookaheads) {
    bool is_whole = lookahead.expansion.has_value();
    const auto look_up = [&](const Expression& node) {
      const bool is_literal = node.kind == Expression::Kind::Literal;
      if (is_literal || node.kind == Expression::Kind::Name) {
        is_whole = is_whole && language.grammar().find(is_literal ? node.spelling : node.text);
      }
    };
    if (is_whole) {
      walk(*lookahead.expansion, look_up);
    }
    if (is_whole) {
      syntax.rules.push_back(make_rule(expansion_name(lookahead), lookahead.span, {*lookahead.expansion}));
    }
  }
  return lower_as_written(syntax);
}

/// The vertices from which one of `targets` can be reached.
std::vector<bool> leading_to(Digraph graph, const std::vector<Digraph::Vertex>& targets) {
  for (Digraph::Edge& edge : graph.edges) {
    std::swap(edge.first, edge.second);
  }
  return reachable_from(graph, targets);
}

}  // namespace

class JavaccChoices::Scan {
 public:
  Scan(const JavaccChoices& choices, const Upcoming& input, std::uint32_t tokens)
      : choices_(choices), grammar_(choices.grammar_), here_(input), goal_(input.position + tokens) {}

  Answer run(Production pattern, Budget& budget) {
    const Item end = grammar_.item(pattern, choices_.body(pattern).size());
    frames_.push_back({.item = grammar_.first_item(pattern)});
    std::optional<Answer> answer;
    while (!answer && budget.spend() && here_.position <= here_.tokens.size() + kMostEnds) {
      answer = step(end);
    }
    return answer.value_or(Answer::Maybe);
  }

 private:
  struct Frame {
    Item item{};
    std::uint32_t alternative = 0;
    std::size_t start = 0;
    bool is_in_doubt = false;  ///< Its condition may be false, which matters only if it matches.
  };

  std::optional<Answer> step(Item end) {
    const Item item = frames_.back().item;
    if (frames_.size() == 1 && item == end) {
      return Answer::Yes;
    }
    if (grammar_.is_complete(item)) {
      const bool is_in_doubt = frames_.back().is_in_doubt;
      frames_.pop_back();
      return is_in_doubt ? std::optional(Answer::Maybe) : std::nullopt;
    }
    frames_.back().item = item.next();
    const Symbol symbol = grammar_.symbol_at(item);
    if (choices_.is_code_rule(symbol)) {  // It passes, and upsets the count for whatever comes after it.
      return frames_.size() == 1 && item.next() == end ? Answer::Yes : Answer::Maybe;
    }
    if (!(symbol.is_terminal() ? read(symbol.terminal()) : enter(symbol.nonterminal(), 0))) {
      return back_up() ? std::nullopt : std::optional(Answer::No);
    }
    if (here_.position < goal_) {
      return std::nullopt;
    }
    return std::ranges::any_of(frames_, &Frame::is_in_doubt) ? Answer::Maybe : Answer::Yes;
  }

  [[nodiscard]] bool is_at_open_end() const {
    return here_.wanted != nullptr && here_.position >= here_.tokens.size();
  }

  bool read(Terminal token) {
    if (is_at_open_end()) {
      here_.wanted->push_back(token);
      return false;
    }
    return choices_.token_at(here_.tokens, here_.position++) == token;
  }

  [[nodiscard]] bool can_start(Production production) const {
    return is_at_open_end() ||
           choices_.first(production).contains(choices_.token_at(here_.tokens, here_.position)) ||
           choices_.may_start_in_code_[choices_.vertex(production)] || choices_.is_nullable(production);
  }

  bool enter(Nonterminal symbol, std::uint32_t from) {
    const std::span<const Production> alternatives = grammar_.alternatives(symbol);
    const bool heeds_conditions = !is_repetition(grammar_.info(symbol).construct);
    for (std::uint32_t index = from; index < alternatives.size(); ++index) {
      const Lookahead* const written =
          heeds_conditions ? choices_.test(alternatives[index]).written : nullptr;
      const Answer allowed =
          written != nullptr && written->condition ? choices_.holds(*written->condition, here_) : Answer::Yes;
      if (allowed != Answer::No && can_start(alternatives[index])) {
        frames_.push_back(
            {grammar_.first_item(alternatives[index]), index, here_.position, allowed == Answer::Maybe});
        return true;
      }
    }
    return false;
  }

  /// To the next alternative of the innermost choice that is still open.
  bool back_up() {
    while (frames_.size() > 1) {
      const Frame failed = frames_.back();
      frames_.pop_back();
      here_.position = failed.start;
      if (enter(grammar_.owner_of(failed.item), failed.alternative + 1)) {
        return true;
      }
    }
    return false;
  }

  const JavaccChoices& choices_;
  const Grammar& grammar_;
  Upcoming here_;
  std::size_t goal_;
  std::vector<Frame> frames_;
};

JavaccChoices::JavaccChoices(const Language& language)
    : language_(language),
      descent_(*language.syntax().descent),
      grammar_(with_expansions(language)),
      tests_(grammar_.productions().size()),
      code_(grammar_.productions().size()) {
  attach_written();
  find_nullable();
  Digraph corners = left_corners();
  find_refusals(corners);
  settle_tests(std::move(corners));
}

Digraph::Vertex JavaccChoices::vertex(Symbol symbol) const {
  return symbol.is_terminal() ? symbol.terminal().index()
                              : end_token().index() + 1 + symbol.nonterminal().index();
}

Digraph::Vertex JavaccChoices::vertex(Production production) const {
  return vertex(Nonterminal(grammar_.nonterminals().size())) + production.index();
}

bool JavaccChoices::repeats(Production production) const {
  const Symbols rhs = grammar_.rhs(production);
  return grammar_.info(grammar_.lhs(production)).construct == Construct::Loop && !rhs.empty();
}

Symbols JavaccChoices::body(Production production) const {
  const Symbols rhs = grammar_.rhs(production);
  return rhs.first(rhs.size() - (repeats(production) ? 1 : 0));
}

bool JavaccChoices::is_code_rule(Symbol symbol) const {
  if (symbol.is_terminal() || grammar_.alternatives(symbol.nonterminal()).size() != 1) {
    return false;
  }
  const ParserCode* const found = code_[grammar_.alternatives(symbol.nonterminal()).front()];
  return found != nullptr && found->is_rule;
}

bool JavaccChoices::is_nullable(Production production) const {
  return std::ranges::all_of(grammar_.rhs(production),
                             [&](Symbol each) { return is_nullable_[each.index()]; });
}

void JavaccChoices::attach_written() {
  std::map<std::pair<std::size_t, std::size_t>, std::vector<Production>> by_span;
  for (const Production production : grammar_.productions()) {
    tests_[production] = {.tokens = descent_.usual_tokens, .pattern = production};
    if (const Span& span = grammar_.info(production).span; span.source() == language_.source()) {
      by_span[{span.begin(), span.end()}].push_back(production);
    }
  }
  for (const ParserCode& each : descent_.code) {
    for (const Production production : by_span[{each.alternative.begin(), each.alternative.end()}]) {
      code_[production] = grammar_.rhs(production).empty() ? &each : nullptr;
    }
  }
  for (const Lookahead& each : descent_.lookaheads) {
    const std::optional<Symbol> expansion = grammar_.find(expansion_name(each));
    for (const Production production : by_span[{each.alternative.begin(), each.alternative.end()}]) {
      if (!each.is_misplaced || grammar_.rhs(production).empty()) {
        tests_[production] = {
            .tokens = each.tokens,
            .pattern = expansion ? grammar_.alternatives(expansion->nonterminal()).front() : production,
            .written = &each};
      }
    }
  }
}

void JavaccChoices::find_nullable() {
  HornClauses<Symbol> clauses(grammar_.symbol_bound());
  for (const Production production : grammar_.productions()) {
    if (!is_code_rule(grammar_.lhs(production))) {
      clauses.add(grammar_.lhs(production), grammar_.rhs(production));
    }
  }
  is_nullable_ = std::move(clauses).solve();
}

/// From each nonterminal to its productions, and from those to the symbols that they can start with.
Digraph JavaccChoices::left_corners() const {
  Digraph corners{.size = vertex(Production(grammar_.productions().size()))};
  for (const Production production : grammar_.productions()) {
    corners.edges.emplace_back(vertex(grammar_.lhs(production)), vertex(production));
    for (const Symbol symbol : body(production)) {
      corners.edges.emplace_back(vertex(production), vertex(symbol));
      if (!is_nullable_[symbol.index()]) {
        break;
      }
    }
  }
  return corners;
}

void JavaccChoices::find_refusals(const Digraph& corners) {
  const Components components = strong_components(corners);
  std::set<std::uint32_t> told;
  for (const Production production : grammar_.productions()) {
    const Nonterminal symbol = grammar_.lhs(production);
    const NonterminalInfo& info = grammar_.info(symbol);
    const std::string& rule = rule_name(grammar_, symbol);
    const std::uint32_t component = components.of[vertex(production)];
    if (component == components.of[vertex(symbol)] && told.insert(component).second) {
      refusals_.push_back(
          diagnose(Code::LeftRecursion, grammar_.info(production).span,
                   fmt::format("{} can start with itself, which JavaCC refuses", ticked(rule)),
                   "write it as a loop; `gramprobe fix` shows how"));
      refusals_.back().subject = rule;
    }
    const bool is_checked = descent_.checks_sanity ? is_repetition(info.construct) : repeats(production);
    if (is_checked && production != grammar_.alternatives(symbol).back() && is_nullable(production)) {
      refusals_.push_back(
          diagnose(Severity::Error, Code::Ll1Conflict, info.span,
                   fmt::format("in {}, what is repeated or optional can match nothing, which JavaCC refuses",
                               ticked(rule)),
                   "make it read at least one token"));
      refusals_.back().subject = qualified_name(grammar_, symbol);
    }
  }
}

void JavaccChoices::settle_tests(Digraph corners) {
  std::vector<Digraph::Vertex> code_rules;
  std::vector<Digraph::Vertex> conditions;
  std::vector<bool> is_written(corners.size);
  for (const Production production : grammar_.productions()) {
    const Test& test = tests_[production];
    is_written[vertex(production)] = test.written != nullptr;
    if (is_code_rule(grammar_.lhs(production))) {
      code_rules.push_back(vertex(production));
    } else if (test.written != nullptr && test.written->condition) {
      conditions.push_back(vertex(production));
    }
    if (test.pattern != production && !body(production).empty() && is_code_rule(body(production).front())) {
      corners.edges.emplace_back(vertex(production), vertex(test.pattern));
    }
  }
  first_ = InclusionSolution(corners, grammar_.terminals().size());
  may_start_in_code_ = leading_to(corners, code_rules);
  const std::vector<bool> meets_condition = leading_to(corners, conditions);
  std::erase_if(corners.edges, [&](Digraph::Edge edge) { return is_written[edge.first]; });
  const std::vector<bool> is_left_to_code = leading_to(corners, code_rules);
  for (const Production production : grammar_.productions()) {
    Test& test = tests_[production];
    const bool is_no_choice =
        test.written == nullptr && grammar_.alternatives(grammar_.lhs(production)).size() == 1;
    if (is_no_choice || is_nullable(test.pattern) || is_left_to_code[vertex(test.pattern)]) {
      test.tokens = 0;
    }
    test.is_scan =
        test.tokens > 1 || (test.tokens == 1 && (meets_condition[vertex(test.pattern)] ||
                                                 (test.written != nullptr && test.written->condition)));
  }
}

Answer JavaccChoices::holds(const TokenCondition& condition, const Upcoming& input) const {
  using Kind = TokenCondition::Kind;
  if (condition.kind == Kind::Not) {
    const Answer inner = holds(condition.items.front(), input);
    return inner == Answer::Maybe ? inner : (inner == Answer::No ? Answer::Yes : Answer::No);
  }
  if (condition.kind == Kind::All || condition.kind == Kind::Any) {
    Answer answer = condition.kind == Kind::All ? Answer::Yes : Answer::No;
    for (const TokenCondition& item : condition.items) {
      const Answer next = holds(item, input);
      answer = condition.kind == Kind::All ? std::min(answer, next) : std::max(answer, next);
    }
    return answer;
  }
  // Before the first token stands one of the kind of `<EOF>`, and the position wraps around to give that.
  const std::size_t position = input.position + condition.distance - 1;
  if (condition.kind == Kind::Unknown || (input.wanted != nullptr && position >= input.tokens.size())) {
    return Answer::Maybe;
  }
  const std::optional<Symbol> named = condition.token.empty() ? end_token() : grammar_.find(condition.token);
  return named == Symbol(token_at(input.tokens, position)) ? Answer::Yes : Answer::No;
}

Answer JavaccChoices::scan(Production pattern, std::uint32_t tokens, const Upcoming& input,
                           Budget& budget) const {
  return Scan(*this, input, tokens).run(pattern, budget);
}

Answer JavaccChoices::passes(Production production, const Upcoming& input, Budget& budget) const {
  const Test& test = tests_[production];
  Answer answer = Answer::Yes;
  if (test.tokens > 0 && !first(test.pattern).contains(token_at(input.tokens, input.position)) &&
      !(test.is_scan && may_start_in_code_[vertex(test.pattern)])) {
    return Answer::No;
  }
  if (test.is_scan) {
    answer = scan(test.pattern, test.tokens, input, budget);
  }
  const bool has_condition = test.written != nullptr && test.written->condition;
  return has_condition ? std::min(answer, holds(*test.written->condition, input)) : answer;
}

}  // namespace gramprobe
