#include "gramprobe/transform/left_recursion.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/analysis/sets/recursion.hpp"
#include "gramprobe/transform/operators.hpp"
#include "gramprobe/transform/useless.hpp"

namespace gramprobe {
namespace {

/// Substitution can grow rules exponentially. Past this multiple of their size nobody would want the result.
constexpr std::size_t kRecursionGrowthFactor = 4;
/// Looking at a form costs several lookups in ordered sets.
constexpr std::size_t kStepsPerVisit = 4;
/// One round exposes, one removes, and the rest are for the copies without ε that those two made.
constexpr int kRecursionRounds = 8;
/// A refusal spoils the workbench, so the work starts again without those rules, on half the steps.
constexpr int kRecursionAttempts = 4;

/// Ends the work on one set of rules.
struct Refusal {
  std::string reason;
};

std::optional<Nonterminal> leader_of(const Form& form) {
  return !form.empty() && form.front().is_nonterminal() ? std::optional(form.front().nonterminal())
                                                        : std::nullopt;
}

/// One round's work on one set of rules that are left-recursive together.
class RecursionRemover {
 public:
  RecursionRemover(Workbench& bench, const Sets& sets, const Recursion& recursion, std::size_t allowance,
                   Budget& budget)
      : bench_(bench),
        sets_(sets),
        recursion_(recursion),
        budget_(budget),
        first_added_(bench.rules.size()),
        room_(allowance) {
    for (const Nonterminal member : recursion.members) {
      room_ += kRecursionGrowthFactor * size_of(bench.rules[member].forms);
    }
  }

  void run() && {
    for (const Nonterminal member : recursion_.members) {
      if (const std::string_view reason = bench_.rules[member].frozen_because; !reason.empty()) {
        throw Refusal{fmt::format("{} is not rewritten, because {}", bench_.shown(member), reason)};
      }
    }
    const auto is_hidden = [&](Item step) { return sets_.grammar().position_of(step) > 0; };
    if (std::ranges::none_of(recursion_.steps, is_hidden)) {
      apply_paull();
    } else if (!rewrite_self_products() && !rewrite_idle_loop()) {
      expose();
    }
    define_nonempty_rules();
  }

 private:
  void charge(std::size_t work, std::size_t growth = 0) {
    if (!budget_.spend(work + growth)) {
      throw Refusal{"the budget ran out"};
    }
    if (growth > room_) {
      throw Refusal{"without it the rules would grow past the limit"};
    }
    room_ -= growth;
  }

  [[nodiscard]] bool is_member(Symbol symbol) const {
    return symbol.is_nonterminal() && std::ranges::binary_search(recursion_.members, symbol.nonterminal());
  }

  [[nodiscard]] bool is_nullable(Symbol symbol) const {
    if (symbol.is_terminal() || symbol.nonterminal().index() < sets_.grammar().nonterminals().size()) {
      return sets_.is_nullable(symbol);
    }
    return nullable_additions_.contains(symbol.nonterminal());
  }

  [[nodiscard]] bool is_nullable(const Form& form) const {
    return std::ranges::all_of(form, [&](Symbol symbol) { return is_nullable(symbol); });
  }

  Nonterminal nonempty(Nonterminal symbol) {
    if (bench_.rules[symbol].is_opaque) {
      throw Refusal{fmt::format("{} can be empty, and cannot be split because {}", bench_.shown(symbol),
                                bench_.rules[symbol].frozen_because)};
    }
    const auto [known, is_new] = nonempty_.try_emplace(symbol, bench_.rules.size());
    if (is_new) {
      bench_.rules[bench_.add(symbol)].suffix = "nonempty";
      undefined_.push_back(symbol);
    }
    return known->second;
  }

  /// Forms for all that `form` matches but ε, none of which starts with a nullable symbol.
  void append_nonempty(Symbols form, Forms& out) {
    for (; !form.empty() && is_nullable(form.front()); form = form.subspan(1)) {
      charge(0, form.size());
      out.push_back(concatenated(Form{nonempty(form.front().nonterminal())}, form.subspan(1)));
    }
    if (!form.empty()) {
      out.emplace_back(form.begin(), form.end());
    }
  }

  void define_nonempty_rules() {
    while (!undefined_.empty()) {
      const Nonterminal symbol = undefined_.back();
      undefined_.pop_back();
      Forms forms;
      for (const Form& form : Forms(bench_.rules[symbol].forms)) {
        append_nonempty(form, forms);
      }
      charge(0, size_of(forms));
      bench_.rules[nonempty_.at(symbol)].forms = std::move(forms);
    }
  }

  /// `S -> S S | x | ε` is any number of x.
  bool rewrite_self_products() {
    const Nonterminal symbol = recursion_.members.front();
    Forms& forms = bench_.rules[symbol].forms;
    if (!is_nullable(symbol) || std::erase(forms, Form{symbol, symbol}) == 0) {
      return false;
    }
    std::erase(forms, Form{});
    for (Form& form : forms) {
      form.resize(form.size() - (form.back() == symbol ? 1 : 0));
    }
    forms = loop_of(std::move(forms), symbol);
    bench_.steps.push_back({RewriteStep::Kind::RemoveLeftRecursion, bench_.rules[symbol].owner,
                            fmt::format("removed the left recursion of {}", bench_.shown(symbol)),
                            "it could group its repetitions in any way, and now groups them to the right"});
    return true;
  }

  [[nodiscard]] bool is_loop(Nonterminal symbol) const {
    const auto is_round = [&](const Form& form) { return form.empty() || form.back() == symbol; };
    return is_nullable(symbol) && std::ranges::all_of(bench_.rules[symbol].forms, is_round);
  }

  [[nodiscard]] Forms loop_bodies(Nonterminal loop) const {
    Forms bodies;
    for (const Form& form : bench_.rules[loop].forms) {
      if (!form.empty()) {
        bodies.emplace_back(form.begin(), form.end() - 1);
      }
    }
    return bodies;
  }

  /// `(x?)*` is `x*`.
  bool rewrite_idle_loop() {
    const Nonterminal symbol = recursion_.members.front();

    const auto is_last = [&](Item step) { return sets_.grammar().is_complete(step.next()); };
    if (recursion_.members.size() > 1 || !is_loop(symbol) ||
        !std::ranges::all_of(recursion_.steps, is_last)) {
      return false;
    }
    Forms forms;
    for (const Form& body : loop_bodies(symbol)) {
      append_nonempty(body, forms);
    }
    bench_.rules[symbol].forms = loop_of(std::move(forms), symbol);
    bench_.steps.push_back(
        {RewriteStep::Kind::RemoveLeftRecursion, bench_.rules[symbol].owner,
         fmt::format("stopped a loop in {} from going round on no input", bench_.shown(symbol)),
         "each sentence had endless trees, and only those without empty rounds remain"});
    return true;
  }

  [[nodiscard]] bool leads_with_member(const Form& form) const {
    const auto stop =
        std::ranges::find_if(form, [&](Symbol symbol) { return is_member(symbol) || !is_nullable(symbol); });
    return stop != form.end() && is_member(*stop);
  }

  /// Afterwards the loops pass through first symbols only, and the next round removes them.
  void expose() {
    std::vector<Nonterminal> nullable_members;
    for (const Nonterminal member : recursion_.members) {
      if (is_nullable(member)) {
        nullable_members.push_back(member);
        nonempty(member);
        continue;
      }
      Forms forms;
      for (const Form& form : Forms(bench_.rules[member].forms)) {
        if (leads_with_member(form)) {
          append_nonempty(form, forms);
        } else {
          forms.push_back(form);
        }
      }
      bench_.rules[member].forms = std::move(forms);
    }
    define_nonempty_rules();
    for (const Nonterminal member : nullable_members) {
      bench_.rules[member].forms = {{nonempty_.at(member)}, {}};
    }
    RewriteStep step{RewriteStep::Kind::RemoveLeftRecursion, bench_.rules[recursion_.members.front()].owner};
    for (const auto& [symbol, without_empty] : nonempty_) {
      step.involved.push_back(bench_.rules[symbol].owner);
    }
    step.description = fmt::format(
        "brought the hidden left recursion of {} to the front, by splitting the "
        "empty case off {}",
        bench_.shown(recursion_.members), bench_.shown(step.involved));
    step.warning = "there is no longer a node for what was empty";
    bench_.steps.push_back(std::move(step));
  }

  /// The rule that most loops pass through comes last, and so takes in the others.
  [[nodiscard]] std::vector<Nonterminal> members_in_order() const {
    std::map<Nonterminal, std::size_t> arrivals;
    for (const Item step : recursion_.steps) {
      ++arrivals[sets_.grammar().symbol_at(step).nonterminal()];
    }
    std::vector<Nonterminal> order(recursion_.members.rbegin(), recursion_.members.rend());
    std::ranges::stable_sort(order, {}, [&](Nonterminal member) {
      return std::tuple(bench_.is_written(member), arrivals.at(member));
    });
    return order;
  }

  void apply_paull() {
    std::set<Nonterminal> leaders;
    for (const Nonterminal member : members_in_order()) {
      for (const Form& form : bench_.rules[member].forms) {
        if (const std::optional<Nonterminal> leader = leader_of(form)) {
          leaders.insert(*leader);
        }
      }
      if (leaders.contains(member)) {
        remove_direct(member, substitute(member, leading_back_to(member)));
      }
      done_.insert(member);
    }
  }

  /// The finished rules that stand on a way from `target` back to it. There is no loop among them.
  std::set<Nonterminal> leading_back_to(Nonterminal target) {
    std::map<Nonterminal, std::vector<Nonterminal>> led_by;
    for (std::vector<Nonterminal> pending{target}; !pending.empty();) {
      const Nonterminal symbol = pending.back();
      pending.pop_back();
      for (const Form& form : bench_.rules[symbol].forms) {
        charge(kStepsPerVisit);
        const std::optional<Nonterminal> leader = leader_of(form);
        if (!leader || (*leader != target && !done_.contains(*leader) && *leader < first_added_)) {
          continue;
        }
        if (!led_by.contains(*leader) && *leader != target) {
          pending.push_back(*leader);
        }
        led_by[*leader].push_back(symbol);
      }
    }
    std::set<Nonterminal> found;
    for (std::vector<Nonterminal> pending = led_by[target]; !pending.empty();) {
      const Nonterminal symbol = pending.back();
      pending.pop_back();
      if (symbol != target && found.insert(symbol).second) {
        pending.insert(pending.end(), led_by[symbol].begin(), led_by[symbol].end());
      }
    }
    return found;
  }

  /// Returns the user's other rules among `leaders`.
  std::vector<Nonterminal> substitute(Nonterminal target, const std::set<Nonterminal>& leaders) {
    Forms pending = std::exchange(bench_.rules[target].forms, {});
    std::ranges::reverse(pending);
    while (!pending.empty()) {
      Form form = std::move(pending.back());
      pending.pop_back();
      const std::optional<Nonterminal> leader = leader_of(form);
      if (!leader || !leaders.contains(*leader)) {
        charge(0, form.size() + 1);
        bench_.rules[target].forms.push_back(std::move(form));
        continue;
      }
      const Forms& inner = bench_.rules[*leader].forms;
      for (const Form& each : inner) {
        charge(each.size() + form.size());
        pending.push_back(concatenated(each, Symbols(form).subspan(1)));
      }
      std::reverse(pending.end() - static_cast<std::ptrdiff_t>(inner.size()), pending.end());
    }
    std::vector<Nonterminal> others;
    for (const Nonterminal leader : leaders) {
      if (bench_.rules[leader].owner != bench_.rules[target].owner) {
        others.push_back(bench_.rules[leader].owner);
      }
    }
    return others;
  }

  /// Tails are repeated, so one that is itself a loop of the user's, as in `A -> A x*`, counts as its body.
  void append_tail(const Form& tail, Forms& tails) {
    const std::optional<Nonterminal> only = tail.size() == 1 ? leader_of(tail) : std::nullopt;
    Forms bodies{tail};
    if (only && !bench_.is_written(*only) && !bench_.rules[*only].is_opaque && is_loop(*only)) {
      bodies = loop_bodies(*only);
    }
    for (const Form& body : bodies) {
      if (is_nullable(body)) {
        append_nonempty(body, tails);
      } else {
        tails.push_back(body);
      }
    }
  }

  void remove_direct(Nonterminal symbol, const std::vector<Nonterminal>& through) {
    Forms bases;
    Forms tails;
    const Forms forms = bench_.rules[symbol].forms;
    for (const Form& form : forms) {
      if (leader_of(form) != symbol) {
        bases.push_back(form);
      } else {
        append_tail(Form(form.begin() + 1, form.end()), tails);
      }
    }
    if (bases.size() == forms.size()) {
      return;
    }
    drop_duplicates(bases);
    drop_duplicates(tails);
    RewriteStep step{
        RewriteStep::Kind::RemoveLeftRecursion, bench_.rules[symbol].owner,
        fmt::format("removed the {} of {}", tails.empty() ? "cycle" : "left recursion", bench_.shown(symbol)),
        "each sentence had endless trees, and only those without the cycle remain", through};
    if (tails.empty()) {
      bench_.rules[symbol].forms = std::move(bases);
    } else {
      const Nonterminal first(bench_.rules.size());
      step.warning = rewrite_as_loops(bench_, symbol, std::move(bases), std::move(tails));
      note_nullable_from(first);
    }
    if (!through.empty()) {
      step.description += fmt::format(", after putting in the alternatives of {}", bench_.shown(through));
    }
    bench_.steps.push_back(std::move(step));
  }

  void note_nullable_from(Nonterminal first) {
    for (std::size_t known = 0; known != nullable_additions_.size() + 1;) {
      known = nullable_additions_.size() + 1;
      for (const Nonterminal added : IdRange<Nonterminal>(first, Nonterminal(bench_.rules.size()))) {
        const Forms& forms = bench_.rules[added].forms;
        charge(forms.size());
        if (std::ranges::any_of(forms, [&](const Form& form) { return is_nullable(form); })) {
          nullable_additions_.insert(added);
        }
      }
    }
  }

  Workbench& bench_;
  const Sets& sets_;
  const Recursion& recursion_;
  Budget& budget_;
  Nonterminal first_added_;
  std::size_t room_;
  std::set<Nonterminal> done_;
  std::set<Nonterminal> nullable_additions_;
  std::map<Nonterminal, Nonterminal> nonempty_;
  std::vector<Nonterminal> undefined_;
};

/// Adds to `spared` the owners of the rules that are refused. The workbench is of no use after a refusal.
Diagnostics remove_unless_spared(Workbench& bench, std::set<Nonterminal>& spared, std::size_t allowance,
                                 Budget& budget) {
  Diagnostics obstacles;
  bool has_worked = true;
  for (int round = 0; round < kRecursionRounds && has_worked && obstacles.empty(); ++round) {
    const Grammar grammar = bench.flattened();
    const Sets sets(grammar);
    has_worked = false;
    for (const Recursion& recursion : find_left_recursion(sets)) {
      const Nonterminal first = recursion.members.front();
      if (spared.contains(bench.rules[first].owner)) {
        continue;
      }
      has_worked = true;
      try {
        RecursionRemover(bench, sets, recursion, allowance, budget).run();
      } catch (const Refusal& refusal) {
        obstacles.push_back(
            bench.obstacle(first, fmt::format("the left recursion of {} stays: {}",
                                              bench.shown(recursion.members), refusal.reason)));
        for (const Nonterminal member : recursion.members) {
          spared.insert(bench.rules[member].owner);
        }
      }
    }
    if (has_worked) {
      drop_dead_additions(bench);
    }
  }
  return obstacles;
}

}  // namespace

Diagnostics remove_left_recursion(Workbench& bench, std::size_t allowance, Budget& budget) {
  Diagnostics obstacles;
  std::set<Nonterminal> spared;
  for (int attempt = 0; attempt < kRecursionAttempts; ++attempt) {
    Workbench trial = bench;
    BudgetShare share(budget, budget.remaining() / 2);
    const Diagnostics met = remove_unless_spared(trial, spared, allowance, share);
    if (met.empty()) {
      bench = std::move(trial);
      break;
    }
    obstacles.insert(obstacles.end(), met.begin(), met.end());
  }
  return obstacles;
}

}  // namespace gramprobe
