#include "gramprobe/lower/sitter_grammar.hpp"

#include <algorithm>
#include <cstdlib>
#include <map>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/walk.hpp"

namespace gramprobe {
namespace {

using SitterProductions = std::vector<SitterProduction>;

/// Of steps that are made on the way: about half a gigabyte, and many times what the largest grammars take.
constexpr std::size_t kMostSitterSteps = 20'000'000;

/// Each level recurses through a whole rule.
constexpr std::size_t kDeepestInlining = 16;

std::vector<std::int64_t> identity_of(const SitterProduction& production) {
  std::vector<std::int64_t> key{production.dynamic};
  for (const SitterStep& step : production.steps) {
    key.insert(key.end(), {step.symbol.index(), step.level, static_cast<std::int64_t>(step.side),
                           step.reserved, step.alias, step.field});
  }
  return key;
}

void drop_duplicates(SitterProductions& productions) {
  std::set<std::vector<std::int64_t>> seen;
  std::erase_if(productions,
                [&](const SitterProduction& each) { return !seen.insert(identity_of(each)).second; });
}

std::int32_t stronger(std::int32_t first, std::int32_t second) {
  return std::abs(std::int64_t{second}) > std::abs(std::int64_t{first}) ? second : first;
}

class SitterFlattener {
 public:
  SitterFlattener(const Syntax& syntax, const GrammarParts& flat)
      : syntax_(syntax), sitter_(*syntax.sitter), flat_(flat) {
    for (const std::vector<Rule>* rules : {&syntax.rules, &sitter_.extra_rules}) {
      for (const Rule& rule : *rules) {
        rules_[rule.name].push_back(&rule);
      }
    }
    for (const Terminal terminal : flat.terminals.ids()) {
      const TerminalInfo& info = flat.terminals[terminal];
      terminals_.emplace(std::pair(info.kind == TerminalInfo::Kind::Literal, info.text), terminal);
      for (const std::string& name : info.aliases) {
        terminals_.emplace(std::pair(false, name), terminal);
      }
      terminals_.emplace(std::pair(false, info.name), terminal);
    }
    for (const Nonterminal rule : flat.nonterminals.ids()) {
      flat_rules_.emplace(flat.nonterminals[rule].name, rule);
    }
  }

  SitterGrammar run() && {
    for (const Nonterminal start : flat_.starts) {
      result_.starts.push_back(variable_for(flat_.nonterminals[start].name));
    }
    for (const Expression& extra : sitter_.extras) {
      if (const std::optional<Terminal> token = terminal_for(extra)) {
        result_.extras.emplace_back(*token);
      } else if (rules_.contains(extra.text)) {
        result_.extras.emplace_back(variable_for(extra.text));
        used_.insert(extra.text);
      }
    }
    for (Nonterminal next; next.index() < result_.variables.size(); next = next.next()) {
      if (by_name_.at(result_.variables[next].name) == next) {
        define(next);
      }
    }
    refuse_empty_rules();
    add_words();
    result_.digest = digest();
    return std::move(result_);
  }

 private:
  [[nodiscard]] std::optional<Terminal> terminal_for(const Expression& leaf) const {
    const auto found = terminals_.find({leaf.kind == Expression::Kind::Literal, leaf.text});
    return found == terminals_.end() ? std::nullopt : std::optional(found->second);
  }

  [[nodiscard]] bool is_loop(const std::string& name) const {
    const std::vector<const Rule*>& parts = rules_.at(name);
    return std::ranges::count(sitter_.loops, name) > 0 && parts.size() == 1 &&
           parts.front()->alternatives.size() == 1 &&
           parts.front()->alternatives.front().body.kind == Expression::Kind::Repeat &&
           parts.front()->alternatives.front().body.least == 1;
  }

  [[nodiscard]] bool is_inlined(const std::string& name) const {
    return std::ranges::count(sitter_.inlined, name) > 0 && !is_loop(name);
  }

  Nonterminal variable_for(const std::string& name) {
    const auto [entry, is_new] = by_name_.try_emplace(name, result_.variables.size());
    if (is_new) {
      SitterVariable variable{
          .name = name, .span = rules_.at(name).front()->span, .is_helper = is_loop(name)};
      if (const auto rule = flat_rules_.find(name);
          rule != flat_rules_.end() && !variable.is_helper && !is_inlined(name)) {
        variable.node = rule->second;
      }
      result_.variables.add(std::move(variable));
    }
    return entry->second;
  }

  void define(Nonterminal variable) {
    owner_ = result_.variables[variable].name;
    if (result_.variables[variable].is_helper) {
      const Expression& loop = rules_.at(owner_).front()->alternatives.front().body;
      define_loop(variable, expand(loop.items.front(), {}), loop.span);
    } else {
      SitterProductions productions = expand_rule(owner_);
      result_.variables[variable].productions = std::move(productions);
    }
  }

  void define_loop(Nonterminal helper, SitterProductions bodies, const Span& span) {
    if (std::ranges::any_of(bodies, [](const SitterProduction& body) { return body.steps.empty(); })) {
      throw InputError(Code::Syntax, span, "tree-sitter refuses to repeat what can match nothing");
    }
    const SitterStep again{.symbol = helper, .place = place_of(span)};
    bodies.insert(bodies.begin(), {.steps = {again, again}});
    drop_duplicates(bodies);
    result_.variables[helper].productions = std::move(bodies);
  }

  SitterProductions expand_rule(const std::string& name) {
    SitterProductions all;
    for (const Rule* rule : rules_.at(name)) {
      for (const Alternative& alternative : rule->alternatives) {
        std::ranges::move(expand(alternative.body, {}), std::back_inserter(all));
      }
    }
    drop_duplicates(all);
    return all;
  }

  std::uint32_t place_of(const Span& span) {
    result_.places.push_back(span);
    return static_cast<std::uint32_t>(result_.places.size() - 1);
  }

  std::uint32_t label_number(const std::string& label) {
    return labels_.try_emplace(label, labels_.size() + 1).first->second;
  }

  std::uint32_t level_number(const SitterLevel& level) {
    const auto [entry, is_new] = level_numbers_.try_emplace(level, result_.levels.size());
    if (is_new) {
      result_.levels.push_back(level);
    }
    return entry->second;
  }

  void charge(std::size_t steps, const Span& span) {
    if ((steps_ += steps) > kMostSitterSteps) {
      throw LimitError(span, fmt::format("with their choices multiplied out, the rules pass the limit of {}",
                                         counted(kMostSitterSteps, "symbol")));
    }
  }

  /// `around` has what the marks outside give to a step. `is_last`: nothing is written after it in its rule.
  SitterProductions expand(const Expression& node, const SitterStep& around, bool is_last = true) {
    const SitterMark& mark = sitter_.marks[node.mark];
    SitterStep inner = around;
    const bool has_level = mark.level != SitterLevel();
    const bool has_side = mark.side != Associativity::Unstated;
    inner.level = has_level ? level_number(mark.level) : inner.level;
    inner.side = has_side ? mark.side : inner.side;
    inner.reserved = mark.reserved.value_or(inner.reserved);
    inner.alias = mark.alias.empty() ? inner.alias : label_number(mark.alias);
    inner.field = mark.field.empty() ? inner.field : label_number(mark.field);
    SitterProductions productions = expand_unmarked(node, inner, is_last);
    for (SitterProduction& production : productions) {
      production.dynamic = stronger(mark.dynamic, production.dynamic);
      if (!is_last && !production.steps.empty()) {  // A step's level applies after it, which is outside.
        SitterStep& last = production.steps.back();
        last.level = has_level && !is_own(last, &Inlined::has_level) ? around.level : last.level;
        last.side = has_side && !is_own(last, &Inlined::has_side) ? around.side : last.side;
      }
    }
    return productions;
  }

  /// What the last step of an inlined production has of its own. No mark around its use changes that.
  struct Inlined {
    bool has_level = false;
    bool has_side = false;
  };

  [[nodiscard]] bool is_own(const SitterStep& step, bool Inlined::*part) const {
    const auto found = inlined_places_.find(step.place);
    return found != inlined_places_.end() && found->second.*part;
  }

  SitterProductions expand_unmarked(const Expression& node, SitterStep around, bool is_last) {
    using Kind = Expression::Kind;
    if (node.kind == Kind::Sequence) {
      return expand_sequence(node, around, is_last);
    }
    SitterProductions all;
    if (node.kind == Kind::Choice || (node.kind == Kind::Repeat && node.most == 1)) {
      for (const Expression& item : node.items) {
        std::ranges::move(expand(item, around, is_last), std::back_inserter(all));
      }
    } else if (node.kind == Kind::Name && rules_.contains(node.text) && is_inlined(node.text)) {
      all = expand_inlined(node, around);
    } else {
      around.symbol = symbol_for(node);
      around.place = place_of(node.span);
      all.push_back({.steps = {around}});
    }
    all.resize(all.size() + (node.kind == Kind::Repeat && node.least == 0 ? 1 : 0));
    return all;
  }

  SitterProductions expand_sequence(const Expression& node, const SitterStep& around, bool is_last) {
    SitterProductions all(1);
    for (const Expression& item : node.items) {
      const SitterProductions tails = expand(item, around, is_last && &item == &node.items.back());
      for (const SitterProduction& head : std::exchange(all, {})) {
        for (const SitterProduction& tail : tails) {
          charge(1 + head.steps.size() + tail.steps.size(), node.span);
          SitterProduction& both = all.emplace_back(head);
          both.steps.insert(both.steps.end(), tail.steps.begin(), tail.steps.end());
          both.dynamic = stronger(head.dynamic, tail.dynamic);
        }
      }
    }
    return all;
  }

  SitterProductions expand_inlined(const Expression& use, const SitterStep& around) {
    if (++inlining_ > kDeepestInlining) {
      throw LimitError(use.span,
                       fmt::format("inlined rules may use each other only {} deep", kDeepestInlining),
                       fmt::format("if {} uses itself, take it out of `inline`", ticked(use.text)));
    }
    SitterProductions all = expand_rule(use.text);
    --inlining_;
    for (SitterProduction& production : all) {
      charge(1 + production.steps.size(), use.span);
      for (SitterStep& step : production.steps) {
        step.alias = around.alias != 0 ? around.alias : step.alias;
        step.field = around.field != 0 ? around.field : step.field;
      }
      if (!production.steps.empty()) {
        SitterStep& last = production.steps.back();
        const Inlined own{last.level != 0, last.side != Associativity::Unstated};
        last.place = place_of(Span(result_.places[last.place]));
        inlined_places_.emplace(last.place, own);
        last.level = own.has_level ? last.level : around.level;
        last.side = own.has_side ? last.side : around.side;
      }
    }
    return all;
  }

  Symbol symbol_for(const Expression& node) {
    using Kind = Expression::Kind;
    if (node.kind == Kind::Repeat && node.least <= 1 && node.most == kUnbounded) {
      return helper_for(node);
    }
    if (node.kind == Kind::Name && rules_.contains(node.text)) {
      used_.insert(node.text);
      return variable_for(node.text);
    }
    if (const auto token =
            node.kind == Kind::Name || node.kind == Kind::Literal ? terminal_for(node) : std::nullopt) {
      return *token;
    }
    if (node.kind == Kind::Name) {
      throw InputError(Code::UndefinedName, node.span,
                       fmt::format("{} is used but never defined", ticked(node.text)));
    }
    throw InputError(Code::Syntax, node.span, "a rule for tree-sitter cannot hold this",
                     "it has names, strings, groups, `?`, `*` and `+`");
  }

  /// Repetitions share a helper only if they are written alike.
  std::string shape_of(const Expression& body) {
    std::string shape;
    walk(body, [&](const Expression& node) {
      const SitterMark& mark = sitter_.marks[node.mark];
      shape +=
          fmt::format("{} {} {} {} {} {} {} {} {} {} {};", static_cast<int>(node.kind), node.items.size(),
                      node.least, node.most, label_number(node.text), level_number(mark.level),
                      static_cast<int>(mark.side), mark.dynamic, mark.reserved.value_or(kUnbounded),
                      label_number(mark.alias), label_number(mark.field));
    });
    return shape;
  }

  Nonterminal helper_for(const Expression& repeat) {
    const auto [entry, is_new] =
        helpers_.try_emplace(shape_of(repeat.items.front()), result_.variables.size());
    if (is_new) {
      result_.variables.add({.name = owner_, .span = repeat.span, .is_helper = true});
      define_loop(entry->second, expand(repeat.items.front(), {}), repeat.span);
    }
    return entry->second;
  }

  void refuse_empty_rules() const {
    for (const SitterVariable& variable : result_.variables) {
      if (used_.contains(variable.name) &&
          std::ranges::any_of(variable.productions, [](const auto& each) { return each.steps.empty(); })) {
        throw InputError(
            Code::Syntax, variable.span,
            fmt::format("tree-sitter refuses {}, since it can match nothing", ticked(variable.name)),
            "only a start rule that nothing uses may; make the rule optional where it is used");
      }
    }
  }

  void add_words() {
    result_.word = terminal_for({.kind = Expression::Kind::Name, .text = sitter_.word});
    result_.reserved.resize(std::max<std::size_t>(1, sitter_.reserved.size()));
    for (std::size_t set = 0; set < sitter_.reserved.size(); ++set) {
      for (const Expression& word : sitter_.reserved[set]) {
        if (const std::optional<Terminal> token = terminal_for(word)) {
          result_.reserved[set].push_back(*token);
        }
      }
    }
  }

  [[nodiscard]] std::string described(Symbol symbol) const {
    return symbol.is_terminal() ? flat_.terminals[symbol.terminal()].name + ' '
                                : fmt::format("{} ", symbol.nonterminal().index());
  }

  [[nodiscard]] std::string described_rules() const {
    std::string text;
    for (const SitterVariable& variable : result_.variables) {
      for (const SitterProduction& production : variable.productions) {
        text += fmt::format("\n{} {}:", variable.name, production.dynamic);
        for (const SitterStep& step : production.steps) {
          const SitterLevel& level = result_.levels[step.level];
          text += fmt::format("{}{} {} {} {};", described(step.symbol), level.number.value_or(0), level.name,
                              static_cast<int>(step.side), step.reserved);
        }
      }
    }
    return text;
  }

  [[nodiscard]] Digest digest() const {
    std::string text = described_rules() + sitter_.word;
    std::ranges::for_each(result_.extras, [&](Symbol extra) { text += described(extra); });
    for (const std::vector<Terminal>& words : result_.reserved) {
      std::ranges::for_each(words, [&](Terminal word) { text += described(word); });
      text += '\n';
    }
    for (const std::vector<SitterRank>& ranks : sitter_.precedences) {
      std::ranges::for_each(ranks, [&](const SitterRank& rank) { text += rank.name + ' '; });
      text += '\n';
    }
    for (const TokenRule& rule : syntax_.lexical.rules) {
      text += fmt::format("\n{}", static_cast<int>(rule.role));
      walk(rule.pattern,
           [&](const Expression& node) { text += node.rank ? fmt::format(" {}", *node.rank) : ""; });
    }
    return digest_of(text);
  }

  const Syntax& syntax_;
  const SitterSyntax& sitter_;
  const GrammarParts& flat_;
  SitterGrammar result_{.syntax = syntax_.sitter, .terminal_count = flat_.terminals.size()};
  std::map<std::string, std::vector<const Rule*>> rules_;
  std::map<std::string, Nonterminal> flat_rules_;
  std::map<std::pair<bool, std::string>, Terminal> terminals_;  ///< By whether it is a literal, and its text.
  std::map<std::string, Nonterminal> by_name_;
  std::map<std::string, Nonterminal> helpers_;  ///< By `shape_of`.
  std::map<std::string, std::uint32_t> labels_;
  std::map<SitterLevel, std::uint32_t> level_numbers_{{SitterLevel(), 0}};
  std::map<std::uint32_t, Inlined> inlined_places_;
  std::set<std::string> used_;
  std::string owner_;
  std::size_t inlining_ = 0;
  std::size_t steps_ = 0;
};

}  // namespace

SitterGrammar flatten_as_sitter(const Syntax& syntax, const GrammarParts& flat) {
  return SitterFlattener(syntax, flat).run();
}

}  // namespace gramprobe
