#include "gramprobe/transform/operators.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "gramprobe/base/words.hpp"

namespace gramprobe {
namespace {

Forms each_followed_by(Forms forms, Symbols back) {
  for (Form& form : forms) {
    form.insert(form.end(), back.begin(), back.end());
  }
  return forms;
}

class LoopWriter {
 public:
  LoopWriter(Workbench& bench, Nonterminal symbol) : bench_(bench), symbol_(symbol) {
    if (bench.is_new(symbol)) {
      return;
    }
    for (const Production production : bench.original->alternatives(symbol)) {
      if (const std::optional<Precedence>& precedence = bench.original->info(production).precedence) {
        declared_.emplace(bench.original_form(production), *precedence);
      }
    }
  }

  std::string run(Forms bases, Forms tails) && {
    const auto recurs = [&](const Form& form) { return !form.empty() && form.back() == symbol_; };
    if (std::ranges::none_of(bases, recurs) && std::ranges::none_of(tails, recurs)) {
      write_plain(std::move(bases), std::move(tails));
      return "its trees leaned left, and are now flat or lean right: to keep operators left-associative, "
             "fold the repetitions from the left";
    }
    for (Form& base : bases) {
      (recurs(base) ? prefixes_ : atoms_).push_back(std::move(base));
    }
    for (Form& tail : tails) {
      if (recurs(tail)) {
        add_infix(std::move(tail));
      } else {
        suffixes_.push_back(std::move(tail));
      }
    }
    std::string change = operator_warning();
    write_levels();
    return change;
  }

 private:
  struct Level {
    Forms operators{};
    Associativity associativity = Associativity::Left;
  };

  [[nodiscard]] Precedence precedence_of(const Form& form) const {
    const auto found = declared_.find(form);
    return found == declared_.end() ? Precedence() : found->second;
  }

  void add_infix(Form tail) {
    const Precedence precedence = precedence_of(concatenated(Form{symbol_}, tail));
    tail.pop_back();
    Level& level = levels_[precedence.level];
    level.operators.push_back(std::move(tail));
    level.associativity = precedence.associativity;
  }

  Nonterminal add_loop(Forms bodies) {
    const Nonterminal loop = bench_.add(symbol_);
    bench_.rules[loop].forms = loop_of(std::move(bodies), loop);
    return loop;
  }

  Nonterminal add_named(std::string_view suffix) {
    const Nonterminal rule = bench_.add(symbol_);
    bench_.rules[rule].suffix = suffix;
    bench_.rules[rule].wants_name = true;
    return rule;
  }

  /// In EBNF several forms become a group, so that what follows them is written once.
  Forms grouped(Forms forms) {
    if (!bench_.has_loops || forms.size() < 2) {
      return forms;
    }
    return {{bench_.add(symbol_, std::move(forms))}};
  }

  void write_plain(Forms bases, Forms tails) {
    Forms forms;
    if (!bench_.has_loops && bases == Forms{{}}) {
      forms = loop_of(std::move(tails), symbol_);
    } else {
      const Form loop{add_loop(std::move(tails))};
      forms = each_followed_by(grouped(std::move(bases)), loop);
    }
    bench_.rules[symbol_].forms = std::move(forms);
  }

  void write_levels() {
    const bool are_prefixes_outside = has_prefixes_outside();
    Nonterminal outer = symbol_;
    std::size_t left = levels_.size();
    for (auto& [rank, level] : levels_) {
      const Nonterminal inner = add_named(--left == 0 ? "operand" : "level");
      Forms operators = grouped(std::move(level.operators));
      Nonterminal rest;
      const bool is_once = level.associativity == Associativity::Forbidden;
      if (level.associativity == Associativity::Right || is_once) {
        rest = bench_.add(symbol_, each_followed_by(std::move(operators), Form{is_once ? inner : outer}));
        bench_.rules[rest].forms.emplace_back();
      } else {
        rest = add_loop(each_followed_by(std::move(operators), Form{inner}));
      }
      bench_.rules[outer].forms = left == 0 && are_prefixes_outside ? take_prefixes(outer) : Forms();
      bench_.rules[outer].forms.push_back({inner, rest});
      outer = inner;
    }
    write_operand(outer);
  }

  /// `- a ^ b` can be `- (a ^ b)` because `^` recurs on the right, which lets `a ^ - b` in again.
  [[nodiscard]] bool has_prefixes_outside() const {
    return !levels_.empty() && levels_.rbegin()->second.associativity == Associativity::Right &&
           std::ranges::all_of(prefixes_, [&](const Form& form) {
             return precedence_of(form).level < levels_.rbegin()->first;
           });
  }

  Forms take_prefixes(Nonterminal operand) {
    for (Form& prefix : prefixes_) {
      prefix.back() = operand;
    }
    return std::exchange(prefixes_, {});
  }

  void write_operand(Nonterminal operand) {
    Forms forms = take_prefixes(operand);
    if (!suffixes_.empty()) {
      const Form loop{add_loop(std::move(suffixes_))};
      atoms_ = each_followed_by(grouped(std::move(atoms_)), loop);
    }
    forms.insert(forms.end(), atoms_.begin(), atoms_.end());
    WorkRule& rule = bench_.rules[operand];
    rule.wants_name = rule.wants_name && (forms.size() != 1 || forms.front().size() > 1);
    rule.forms = std::move(forms);
  }

  [[nodiscard]] std::string operator_warning() const {
    const auto enclosing = std::next(levels_.rbegin(), has_prefixes_outside() ? 1 : 0);
    const std::uint32_t tightest = enclosing == levels_.rend() ? 0 : enclosing->first;
    if (declared_.empty()) {
      return "it was ambiguous, and now each sentence has one tree: operators between operands all have one "
             "precedence, and those before or after an operand bind tighter";
    }
    std::vector<std::string> changes{
        "its precedence is now in the rules, one for each level, and left-associative operators are "
        "repetitions to fold from the left"};
    const bool has_loose_prefix = std::ranges::any_of(
        prefixes_, [&](const Form& form) { return precedence_of(form).level < tightest; });
    if (has_loose_prefix || !suffixes_.empty()) {
      changes.emplace_back("operators before or after an operand may now bind tighter than was declared");
    }
    return joined(changes, "; ");
  }

  Workbench& bench_;
  Nonterminal symbol_;
  std::map<Form, Precedence> declared_;
  std::map<std::uint32_t, Level> levels_;  ///< Loosest first.
  Forms prefixes_;
  Forms suffixes_;
  Forms atoms_;
};

}  // namespace

std::string rewrite_as_loops(Workbench& bench, Nonterminal symbol, Forms bases, Forms tails) {
  return LoopWriter(bench, symbol).run(std::move(bases), std::move(tails));
}

}  // namespace gramprobe
