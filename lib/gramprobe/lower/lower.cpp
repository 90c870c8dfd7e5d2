#include "gramprobe/lower/lower.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/lower/ebnf_automaton.hpp"
#include "gramprobe/lower/end_markers.hpp"
#include "gramprobe/lower/labels.hpp"
#include "gramprobe/lower/marked_grammar.hpp"
#include "gramprobe/lower/sitter_grammar.hpp"
#include "gramprobe/lower/symbol_table.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using State = RuleAutomaton::State;

/// What a helper costs against the size limit, besides its symbols.
constexpr std::size_t kHelperSize = 4;

/// The symbols, if the automaton accepts nothing but single symbols.
std::optional<SymbolSet> as_set(const RuleAutomaton& automaton) {
  const RuleAutomaton::StateInfo& first = automaton.states[State(0)];
  SymbolSet symbols;
  for (const RuleAutomaton::Edge& edge : first.edges) {
    if (!automaton.states[edge.target].edges.empty()) {
      return std::nullopt;
    }
    symbols.push_back(edge.symbol);
  }
  std::ranges::sort(symbols);
  return first.accepts ? std::nullopt : std::optional(symbols);
}

Grammar with_marker_token(GrammarParts parts, TerminalInfo token) {
  const Symbol marker = parts.terminals.add(std::move(token));
  for (ProductionInfo& production : parts.productions) {
    std::ranges::replace(production.rhs, Symbol(kEndOfInput), marker);
  }
  return Grammar(std::move(parts));
}

class Lowering {
 public:
  Lowering(const Syntax& syntax, Diagnostics& diagnostics)
      : syntax_(syntax),
        diagnostics_(diagnostics),
        parts_{.precedence_style = syntax.precedence_style,
               .is_character_level = syntax.is_character_level,
               .lr = syntax.lr},
        table_(syntax, parts_, limit_),
        helper_counts_(parts_.nonterminals.size()) {}

  Grammar as_written() && {
    add_rules();
    TerminalInfo marker = parts_.terminals[kEndOfInput];
    return with_marker_token(std::move(parts_), std::move(marker));
  }

  Grammar without_markers() && {
    add_rules();
    if (syntax_.sitter) {
      auto flattened = std::make_shared<const SitterGrammar>(flatten_as_sitter(syntax_, parts_));
      return Grammar(std::move(parts_), {}, std::move(flattened));
    }
    const std::optional<TokenDeclaration>& end = syntax_.end_token;
    GrammarParts written = end ? parts_ : GrammarParts();
    IdVector<Production, Production> origins = remove_end_markers(parts_, limit_, diagnostics_);
    if (!end || origins.size() == 0) {
      return Grammar(std::move(parts_));
    }
    TerminalInfo marker{
        .kind = TerminalInfo::Kind::End, .name = end->name, .precedence = end->precedence, .span = end->span};
    return Grammar(std::move(parts_),
                   std::make_shared<MarkedGrammar>(MarkedGrammar{
                       with_marker_token(std::move(written), std::move(marker)), std::move(origins)}));
  }

 private:
  void add_rules() {
    choose_starts();
    for (const Rule& rule : syntax_.rules) {
      rule_ = rule_named(rule.name);
      if (syntax_.rules_are_automata) {
        add_as_automaton(rule);
      } else {
        add_as_written(rule);
      }
      for (ProductionInfo& production : std::exchange(of_helpers_, {})) {
        parts_.productions.add(std::move(production));
      }
    }
  }

  [[nodiscard]] Nonterminal rule_named(const std::string& name) const {
    if (const std::optional<Nonterminal> rule = table_.find_rule(name)) {
      return *rule;
    }
    throw InputError(Code::Syntax, syntax_.rules.front().span,
                     fmt::format("the start symbol {} has no rule", ticked(name)));
  }

  void choose_starts() {
    for (const std::string& name : syntax_.starts) {
      if (const Nonterminal start = rule_named(name); std::ranges::count(parts_.starts, start) == 0) {
        parts_.starts.push_back(start);
      }
    }
    if (parts_.starts.empty()) {
      parts_.starts.emplace_back(0);
    }
  }

  void add_as_written(const Rule& rule) {
    for (const Alternative& alternative : rule.alternatives) {
      ProductionInfo production = production_for(alternative.body);
      production.lhs = rule_;
      production.precedence = alternative.precedence;
      production.glr = alternative.glr;
      production.expected = alternative.expected;
      production.has_default_precedence = alternative.has_default_precedence;
      production.is_class_member = alternative.is_class_member;
      parts_.productions.add(std::move(production));
    }
  }

  void add_as_automaton(const Rule& rule) {
    const std::vector<const Expression*>& bodies = table_.bodies(rule_);
    // One automaton covers all definitions of the name, and is built at the first.
    if (!rule.alternatives.empty() && bodies.front() == &rule.alternatives.front().body) {
      const Expression whole{.span = bodies.front()->span.through(bodies.back()->span)};
      add_states(rule_automaton(bodies, table_, limit_), rule_, whole);
    }
  }

  /// `entry` takes the first state's productions. A way back to that state gets a helper of its own, or a
  /// tree would show the rule inside itself.
  void add_states(const RuleAutomaton& automaton, Nonterminal entry, const Expression& whole) {
    std::map<State, Nonterminal> helpers;
    std::vector<std::pair<State, Nonterminal>> pending{{State(0), entry}};
    for (std::size_t next = 0; next < pending.size(); ++next) {
      const auto [state, lhs] = pending[next];
      for (const RuleAutomaton::Edge& edge : automaton.states[state].edges) {
        ProductionInfo production{.span = edge.written->span};
        push(edge.symbol, production.span, production);
        if (!automaton.states[edge.target].edges.empty()) {
          if (!helpers.contains(edge.target)) {
            helpers.emplace(edge.target, add_helper(Construct::State, whole));
            pending.emplace_back(edge.target, helpers.at(edge.target));
          }
          push(helpers.at(edge.target), production.span, production);
        }
        add_to(lhs, std::move(production));
      }
      if (automaton.states[state].accepts) {
        add_to(lhs, {.span = whole.span});
      }
    }
  }

  Nonterminal add_helper(Construct construct, const Expression& written) {
    limit_.charge(kHelperSize, written.span);
    const std::string name = fmt::format("{}#{}", parts_.nonterminals[rule_].name, ++helper_counts_[rule_]);
    return parts_.nonterminals.add({.name = table_.unique_name(name),
                                    .construct = construct,
                                    .rule = rule_,
                                    .label = label_of(written),
                                    .span = written.span,
                                    .is_lazy = !written.is_greedy});
  }

  void add_to(Nonterminal helper, ProductionInfo production) {
    limit_.charge(1, production.span);
    production.lhs = helper;
    of_helpers_.push_back(std::move(production));
  }

  void push(Symbol symbol, const Span& span, ProductionInfo& out) {
    limit_.charge(1, span);
    out.rhs.push_back(symbol);
    out.symbol_spans.push_back(span);
  }

  ProductionInfo production_for(const Expression& alternative) {
    ProductionInfo production{.span = alternative.span, .is_guarded = alternative.is_guarded};
    append(alternative, production);
    return production;
  }

  std::vector<ProductionInfo> productions_for(const Expression& body) {
    if (body.kind != Kind::Choice) {
      return {production_for(body)};
    }
    std::vector<ProductionInfo> productions;
    for (const Expression& alternative : body.items) {
      productions.push_back(production_for(alternative));
      productions.back().is_guarded = alternative.is_guarded || body.is_guarded;
    }
    return productions;
  }

  void append(const Expression& expression, ProductionInfo& out) {
    if (expression.kind == Kind::Sequence) {
      for (const Expression& item : expression.items) {
        append(item, out);
      }
    } else if (expression.kind == Kind::Choice) {
      const Nonterminal group = add_helper(Construct::Group, expression);
      for (ProductionInfo& production : productions_for(expression)) {
        add_to(group, std::move(production));
      }
      push(group, expression.span, out);
    } else if (expression.kind == Kind::Repeat) {
      append_repeat(expression, out);
    } else if (expression.kind == Kind::Except) {
      append_except(expression, out);
    } else {
      for (const SymbolSet& symbols : table_.positions(expression)) {
        push(symbol_for(symbols, expression), expression.span, out);
      }
    }
  }

  void append_repeat(const Expression& repeat, ProductionInfo& out) {
    if (repeat.most == 0) {
      return;
    }
    const Expression& item = repeat.items.front();
    if (repeat.least == 0 && (repeat.most == 1 || repeat.most == kUnbounded)) {
      push(add_optional(repeat, productions_for(item), std::nullopt), repeat.span, out);
      return;
    }
    // The copies share the item's helpers, so that nested `+` does not double the grammar at each level.
    const ProductionInfo once = production_for(item);
    limit_.charge(once.rhs.size() * repeat.least, repeat.span);
    for (std::uint32_t done = 0; done < repeat.least; ++done) {
      out.rhs.insert(out.rhs.end(), once.rhs.begin(), once.rhs.end());
      out.symbol_spans.insert(out.symbol_spans.end(), once.symbol_spans.begin(), once.symbol_spans.end());
    }
    std::optional<Nonterminal> more;
    const std::uint32_t levels =
        repeat.most == kUnbounded ? 1 : repeat.most - std::min(repeat.least, repeat.most);
    limit_.charge(once.rhs.size() * levels, repeat.span);
    for (std::uint32_t done = 0; done < levels; ++done) {
      more = add_optional(repeat, {once}, more);
    }
    if (more) {
      push(*more, repeat.span, out);
    }
  }

  /// Any of `bodies` and then `more`, or nothing. Without an upper bound, what follows is the helper itself.
  Nonterminal add_optional(const Expression& repeat, std::vector<ProductionInfo> bodies,
                           std::optional<Nonterminal> more) {
    const bool loops = repeat.most == kUnbounded;
    const Nonterminal helper = add_helper(loops ? Construct::Loop : Construct::Optional, repeat);
    if (loops) {
      more = helper;
    }
    for (ProductionInfo& body : bodies) {
      if (more) {
        push(*more, repeat.span, body);
      }
      add_to(helper, std::move(body));
    }
    add_to(helper, {.span = repeat.span});
    return helper;
  }

  void append_except(const Expression& except, ProductionInfo& out) {
    const std::optional<DifferenceAutomata> automata = difference_automata(except, table_, limit_);
    if (!automata) {
      diagnostics_.push_back(diagnose(Code::ExceptionIgnored, except.span,
                                      fmt::format("{} is not left out here, so results may include it",
                                                  ticked(label_of(except.items[1]))),
                                      "an exception is followed only if neither side uses a recursive rule"));
      append(except.items[0], out);
    } else if (!automata->ambiguous.accepts_nothing()) {
      diagnostics_.push_back(
          diagnose(Code::AmbiguousException, except.span,
                   fmt::format("{} matches some of this input in more than one way",
                               ticked(label_of(except.items[0]))),
                   "trees do not show the rules inside `A - B`, so such input gets two that look alike"));
      const Nonterminal entry = add_helper(Construct::State, except);
      add_states(automata->all, entry, except);
      const Nonterminal second_way = add_helper(Construct::State, except);
      add_states(automata->ambiguous, second_way, except);
      add_to(entry, {.rhs = {second_way}, .span = except.span, .symbol_spans = {except.span}});
      push(entry, except.span, out);
    } else if (const std::optional<SymbolSet> symbols = as_set(automata->all)) {
      push(symbol_for(*symbols, except), except.span, out);
    } else {
      const Nonterminal entry = add_helper(Construct::State, except);
      add_states(automata->all, entry, except);
      push(entry, except.span, out);
    }
  }

  Symbol symbol_for(const SymbolSet& symbols, const Expression& written) {
    if (symbols.size() == 1) {
      return symbols.front();
    }
    if (!sets_.contains(symbols)) {
      const Nonterminal set = add_helper(Construct::Set, written);
      CharSet characters;
      for (const Symbol symbol : symbols) {
        add_to(set, {.rhs = {symbol}, .span = written.span, .symbol_spans = {written.span}});
        characters.add(parts_.terminals[symbol.terminal()].characters);
      }
      if (written.kind == Kind::Literal) {  // One letter of a word, in either case.
        parts_.nonterminals[set].label = class_name(characters);
      }
      sets_.emplace(symbols, set);
    }
    return sets_.at(symbols);
  }

  const Syntax& syntax_;
  Diagnostics& diagnostics_;
  GrammarParts parts_;
  SizeLimit limit_;
  SymbolTable table_;
  IdVector<Nonterminal, std::size_t> helper_counts_;
  std::map<SymbolSet, Nonterminal> sets_;
  Nonterminal rule_;
  std::vector<ProductionInfo> of_helpers_;  ///< They are numbered after the productions of `rule_`.
};

}  // namespace

Grammar lower(const Syntax& syntax, Diagnostics& diagnostics) {
  if (syntax.rules.empty()) {
    throw InputError(Code::Syntax, {}, "the grammar has no rules");
  }
  return Lowering(syntax, diagnostics).without_markers();
}

Grammar lower(const Syntax& syntax) {
  Diagnostics ignored;
  return lower(syntax, ignored);
}

Grammar lower_as_written(const Syntax& syntax) {
  Diagnostics told_already;
  return Lowering(syntax, told_already).as_written();
}

}  // namespace gramprobe
