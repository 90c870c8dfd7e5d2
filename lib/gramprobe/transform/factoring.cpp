#include "gramprobe/transform/factoring.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <unordered_map>
#include <utility>

namespace gramprobe {
namespace {

using Outcome = Factoring::Outcome;

/// Substituting widens a set of forms before factoring narrows it, so on the way it may outgrow the result.
constexpr std::size_t kWidthOverResult = 4;
/// The steps charged for tidying a set: a form is allocated and looked up, and a symbol only compared.
constexpr std::size_t kStepsPerForm = 20;
constexpr std::size_t kStepsPerFormSymbol = 4;
/// Moving suffixes out is only for looks, and quadratic in the new rules.
constexpr std::size_t kMostRulesToTidy = 200;

/// Finds out which of several numbered choices can start alike. ε counts as starting with `kEndOfInput`.
class Claims {
 public:
  Claims(const Lookaheads& facts, Budget& budget) : facts_(facts), budget_(budget) {}

  /// Calls `clash(earlier, token)` for each token of `form` that another choice has claimed.
  template <class Clash>
  void claim(std::size_t choice, Symbols form, const Clash& clash) {
    const auto claim_token = [&](Terminal token) {
      if (const std::size_t earlier = owners_.try_emplace(token, choice).first->second; earlier != choice) {
        clash(earlier, token);
      }
    };
    for (const Symbol opener : facts_.openers(form)) {
      if (budget_.spend(1 + facts_.sets().first(opener).size())) {
        std::ranges::for_each(facts_.sets().first(opener), claim_token);
      }
    }
    if (facts_.is_nullable(form)) {
      claim_token(kEndOfInput);
    }
  }

  [[nodiscard]] const std::unordered_map<Terminal, std::size_t>& owners() const { return owners_; }

 private:
  const Lookaheads& facts_;
  Budget& budget_;
  std::unordered_map<Terminal, std::size_t> owners_;
};

/// Forms with the same first symbol stand together, in the order of the first of each.
std::vector<Forms> by_first_symbol(const Forms& forms) {
  std::vector<Forms> groups;
  std::map<Symbol, std::size_t> indices;
  for (const Form& form : forms) {
    const auto [known, is_new] = indices.try_emplace(form.empty() ? Symbol() : form.front(), groups.size());
    groups.resize(groups.size() + (is_new ? 1 : 0));
    groups[known->second].push_back(form);
  }
  return groups;
}

Forms sorted(Forms forms) {
  std::ranges::sort(forms);
  return forms;
}

class Factorer {
 public:
  Factorer(const Workbench& bench, const Lookaheads& facts, Nonterminal rule, FactoringLimits limits,
           Budget& budget)
      : bench_(bench), facts_(facts), rule_(rule), limits_(limits), budget_(budget) {}

  Factoring run(Forms conflicting) && {
    // Factoring a prefix off two forms can add a symbol, so each form gets that much on top.
    room_ = size_of(conflicting) + conflicting.size() + limits_.growth;
    widest_ = kWidthOverResult * room_;
    if (bench_.is_written(rule_) || !bench_.has_loops) {
      remember(rule_);
    }
    result_.forms = decide(std::move(conflicting), rule_);
    for (std::size_t next = 0; next < result_.added.size() && goes_on(); ++next) {
      Forms forms = decide(std::move(result_.added[next]), added_symbol(next));
      std::stable_partition(forms.begin(), forms.end(), [](const Form& form) { return !form.empty(); });
      result_.added[next] = std::move(forms);
    }
    if (goes_on() && bench_.has_loops) {
      move_suffixes_out();
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] Nonterminal added_symbol(std::size_t index) const {
    return Nonterminal(bench_.rules.size() + index);
  }

  bool goes_on() {
    if (result_.outcome == Outcome::Done && budget_.exhausted()) {
      result_.outcome = Outcome::TooLarge;
    }
    return result_.outcome == Outcome::Done;
  }

  [[nodiscard]] Forms definition(Nonterminal symbol) const {
    Forms forms;
    for (const Production production : facts_.grammar().alternatives(symbol)) {
      const Symbols rhs = facts_.grammar().rhs(production);
      if (facts_.sets().yields().of(production).exists()) {
        forms.emplace_back(rhs.begin(), rhs.end());
      }
    }
    budget_.spend(size_of(forms));
    return forms;
  }

  void remember(Nonterminal symbol) { known_.try_emplace(sorted(definition(symbol)), symbol); }

  [[nodiscard]] std::optional<Nonterminal> known_as(const Forms& forms) const {
    const auto found = known_.find(sorted(forms));
    return found == known_.end() ? std::nullopt : std::optional(found->second);
  }

  void simplify(Forms& forms) {
    const auto repeats_loop = [&](Symbol left, Symbol right) {
      return left == right && facts_.is_loop(left);
    };
    for (Form& form : forms) {
      const auto end = std::unique(form.begin(), form.end(), repeats_loop);
      result_.has_merged = result_.has_merged || end != form.end();
      form.erase(end, form.end());
    }
    result_.has_merged = drop_duplicates(forms) || result_.has_merged;
    budget_.spend(kStepsPerForm * forms.size() + kStepsPerFormSymbol * size_of(forms));
  }

  /// Alternatives for `symbol` that match `forms` and have no conflict.
  Forms decide(Forms forms, Nonterminal symbol) {
    simplify(forms);
    std::vector<Forms> groups = by_first_symbol(forms);
    while (limits_.substitutes && goes_on() && substitute_one(groups, forms)) {
      simplify(forms);
      if (const auto same = known_as(forms); same && symbol != rule_ && *same != symbol) {
        return {{*same}};
      }
      groups = by_first_symbol(forms);
    }
    count_conflicts(groups);
    Forms alternatives;
    for (const Forms& group : groups) {
      const bool is_all_of_rule = symbol != rule_ && size_of(group) > 2 && known_as(group) == rule_;
      alternatives.push_back(is_all_of_rule ? Form{rule_} : factored(group));
    }
    if (size_of(alternatives) > room_ && goes_on()) {
      result_.outcome = Outcome::TooLarge;
    }
    room_ -= std::min(room_, size_of(alternatives));
    return alternatives;
  }

  /// Whether the symbol at `position`, which all of the group have, leaves alone what comes after it.
  [[nodiscard]] bool ends_cleanly(const Forms& group, std::size_t position) const {
    return !limits_.substitutes || std::ranges::none_of(group, [&](const Form& form) {
      return facts_.overlap(form[position], Symbols(form).subspan(position + 1), budget_).has_value();
    });
  }

  /// False if there is no conflict to call for it.
  bool substitute_one(const std::vector<Forms>& groups, Forms& forms) {
    std::vector<bool> clashes(groups.size());
    Claims claims(facts_, budget_);
    for (std::size_t index = 0; index < groups.size(); ++index) {
      for (const Form& form : groups[index]) {
        claims.claim(index, form,
                     [&](std::size_t earlier, Terminal) { clashes[earlier] = clashes[index] = true; });
      }
    }
    std::optional<Nonterminal> outermost;
    bool is_for_its_start = false;
    for (std::size_t index = 0; index < groups.size(); ++index) {
      const Form& form = groups[index].front();
      if (form.empty() || form.front().is_terminal() || (!clashes[index] && ends_cleanly(groups[index], 0))) {
        continue;
      }
      if (!outermost || facts_.height(form.front().nonterminal()) > facts_.height(*outermost)) {
        outermost = form.front().nonterminal();
        is_for_its_start = clashes[index];
      }
    }
    if (outermost) {
      (is_for_its_start ? result_.substituted : result_.extended).push_back(*outermost);
      substitute(*outermost, forms);
    }
    return outermost.has_value();
  }

  void substitute(Nonterminal symbol, Forms& forms) {
    if (bench_.rules[symbol].is_opaque || facts_.is_left_recursive(symbol)) {
      result_.outcome = Outcome::Blocked;
      result_.blocker = symbol;
      return;
    }
    const Forms inner = definition(symbol);
    known_.try_emplace(sorted(inner), symbol);
    std::size_t size = 0;
    for (Form& form : std::exchange(forms, {})) {
      if (form.empty() || form.front() != symbol) {
        size += form.size();
        forms.push_back(std::move(form));
        continue;
      }
      for (std::size_t index = 0; index < inner.size() && size <= widest_; ++index) {
        forms.push_back(concatenated(inner[index], Symbols(form).subspan(1)));
        size += forms.back().size() + 1;
      }
    }
    if (size > widest_) {
      result_.outcome = Outcome::TooLarge;
    }
  }

  /// The longest common prefix that is safe to read, and a rule for the rest.
  Form factored(const Forms& group) {
    const Form& model = group.front();
    std::size_t length = std::min<std::size_t>(1, model.size());
    const auto is_shared = [&](const Form& form) {
      return length < form.size() && form[length] == model[length];
    };
    while (length < model.size() && std::ranges::all_of(group, is_shared) && ends_cleanly(group, length)) {
      ++length;
    }
    if (group.size() == 1 && length == model.size()) {
      return model;
    }
    result_.has_factored = result_.has_factored || group.size() > 1;
    Forms rests;
    for (const Form& form : group) {
      rests.emplace_back(form.begin() + static_cast<std::ptrdiff_t>(length), form.end());
    }
    const auto [known, is_new] = known_.try_emplace(sorted(rests), added_symbol(result_.added.size()));
    if (is_new) {
      result_.added.push_back(std::move(rests));
    }
    return concatenated(Symbols(model).first(length), Form{known->second});
  }

  // New rules stand last in `rule_`, so what follows it follows them.
  void count_conflicts(const std::vector<Forms>& groups) {
    std::set<Terminal> cells;
    Claims claims(facts_, budget_);
    for (std::size_t index = 0; index < groups.size(); ++index) {
      for (const Form& form : groups[index]) {
        claims.claim(index, form, [&](std::size_t, Terminal token) { cells.insert(token); });
      }
    }
    const auto empty = claims.owners().find(kEndOfInput);
    for (const auto& [token, owner] : claims.owners()) {
      if (empty != claims.owners().end() && owner != empty->second &&
          facts_.sets().follow(rule_).contains(token)) {
        cells.insert(token);
      }
    }
    result_.conflicts_left += cells.size();
  }

  /// `a (b c | d c)` reads better as `a (b | d) c`, and a loop can be written as one only in that way.
  void move_suffixes_out() {
    for (std::size_t index = result_.added.size(); index > 0 && result_.added.size() <= kMostRulesToTidy;
         --index) {
      while (move_suffix_out(added_symbol(index - 1), result_.added[index - 1])) {
      }
    }
  }

  bool move_suffix_out(Nonterminal symbol, Forms& forms) {
    std::set<Symbol> ends;
    for (const Form& form : forms) {
      if (form.empty()) {
        return false;
      }
      ends.insert(form.back());
    }
    ends.erase(symbol);
    if (ends.size() != 1 || forms.size() < 2 || !budget_.spend(result_.added.size())) {
      return false;
    }
    const Symbol suffix = *ends.begin();
    const auto insert_after_uses = [&](Forms& users) {
      for (Form& form : users) {
        for (auto use = std::ranges::find(form, symbol); use != form.end();
             use = std::find(use, form.end(), symbol)) {
          use = form.insert(use + 1, suffix);
        }
      }
    };
    insert_after_uses(result_.forms);
    std::ranges::for_each(result_.added, insert_after_uses);
    for (Form& form : forms) {
      form.pop_back();
    }
    return true;
  }

  const Workbench& bench_;
  const Lookaheads& facts_;
  Nonterminal rule_;
  FactoringLimits limits_;
  Budget& budget_;
  std::size_t room_ = 0;    ///< For the result.
  std::size_t widest_ = 0;  ///< For one set of forms on the way.
  std::map<Forms, Nonterminal> known_;
  Factoring result_;
};

/// Sets `unfinished` and adds the token, if a symbol of `form` is followed by a token of its tail.
void find_overlap(const Lookaheads& facts, const Form& form, FormConflict& conflict, Budget& budget) {
  for (std::size_t position = 0; position < form.size(); ++position) {
    if (const auto token = facts.overlap(form[position], Symbols(form).subspan(position + 1), budget)) {
      conflict.unfinished = form[position].nonterminal();
      conflict.tokens.push_back(*token);
      return;
    }
  }
}

}  // namespace

std::vector<FormConflict> find_form_conflicts(const Lookaheads& facts, const Forms& forms, Budget& budget) {
  Digraph clashes{.size = forms.size()};
  std::set<std::pair<std::size_t, Terminal>> contested;
  Claims claims(facts, budget);
  for (std::size_t index = 0; index < forms.size() && forms.size() > 1; ++index) {
    claims.claim(index, forms[index], [&](std::size_t earlier, Terminal token) {
      contested.emplace(earlier, token);
      if (clashes.edges.empty() || clashes.edges.back() != Digraph::Edge(index, earlier)) {
        clashes.edges.emplace_back(earlier, index);
        clashes.edges.emplace_back(index, earlier);
      }
    });
  }
  const Components components = strong_components(clashes);
  std::vector<FormConflict> conflicts(components.count);
  for (std::size_t index = 0; index < forms.size(); ++index) {
    conflicts[components.of[index]].members.push_back(index);
  }
  for (const auto& [index, token] : contested) {
    conflicts[components.of[index]].tokens.push_back(token);
  }
  for (FormConflict& conflict : conflicts) {
    if (conflict.members.size() == 1) {
      find_overlap(facts, forms[conflict.members.front()], conflict, budget);
    }
  }
  std::erase_if(conflicts, [](const FormConflict& conflict) { return conflict.tokens.empty(); });
  return conflicts;
}

Factoring factor(const Workbench& bench, const Lookaheads& facts, Nonterminal rule, Forms conflicting,
                 FactoringLimits limits, Budget& budget) {
  return Factorer(bench, facts, rule, limits, budget).run(std::move(conflicting));
}

}  // namespace gramprobe
