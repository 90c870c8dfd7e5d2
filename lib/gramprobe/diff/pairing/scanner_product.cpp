#include "gramprobe/diff/pairing/scanner_product.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "gramprobe/base/tuple_set.hpp"
#include "gramprobe/lex/patterns/plainness.hpp"

namespace gramprobe::diff {
namespace {

using Action = ScanRule::Action;
using Machines = Both<const TokenMachine*>;
using Rules = Both<const ScanRule*>;

constexpr std::uint64_t kMostProductSteps = 20'000'000;
constexpr std::size_t kMostPlaces = 1'000'000;
constexpr std::size_t kTextsForEachDispute = 4;

/// Characters that neither scanner tells apart.
struct CommonClass {
  Both<CharClass> classes{};
  std::optional<char32_t> example{};  ///< None for the end of the text.
};

/// The plainest first, so that a breadth-first search finds plain texts.
std::vector<CommonClass> common_classes(const Alphabet& before, const Alphabet& after) {
  std::set<char32_t> starts{0, kLastCodePoint + 1};
  for (const Alphabet* alphabet : {&before, &after}) {
    for (const CharClass id : alphabet->classes()) {
      for (const CharSet::Range& range : alphabet->members(id).ranges()) {
        starts.insert({range.first, static_cast<char32_t>(range.last + 1)});
      }
    }
  }
  std::map<std::pair<CharClass, CharClass>, CharSet> members;
  for (auto start = starts.begin(); *start <= kLastCodePoint; ++start) {
    members[{before.class_of(*start), after.class_of(*start)}].add(*start, *std::next(start) - 1);
  }
  members.erase({kUnmatchedClass, kUnmatchedClass});
  std::vector<CommonClass> common;
  for (const auto& [classes, characters] : members) {
    common.push_back({{classes.first, classes.second}, plainest_in(characters)});
  }
  std::ranges::stable_sort(common, {}, [](const CommonClass& each) { return oddness_of(*each.example); });
  common.push_back({{kEndClass, kEndClass}});
  return common;
}

bool is_plain_skip(const ScanRule* rule) {
  return rule != nullptr && rule->action == Action::Skip && rule->is_simple();
}

bool ends_a_token(const ScanRule* rule) {
  return rule == nullptr || rule->action == Action::Emit || rule->action == Action::Reject;
}

/// Whether two patterns are built alike, so that they match the same texts.
bool are_alike(const Machines& machines, const Both<PatternId>& patterns) {
  using Kind = NfaNode::Kind;
  const Nfa& before = machines.before->nfa();
  const Nfa& after = machines.after->nfa();
  TupleSet pairs;
  pairs.add({before.patterns[patterns.before].entry.index(), after.patterns[patterns.after].entry.index()});
  for (std::size_t next = 0; next < pairs.size(); ++next) {
    const NfaNode& one = before.nodes[NfaNodeId(pairs[next][0])];
    const NfaNode& another = after.nodes[NfaNodeId(pairs[next][1])];
    if (one.kind != another.kind ||
        (one.kind == Kind::Match && before.sets[one.characters] != after.sets[another.characters])) {
      return false;
    }
    if (one.kind != Kind::Fail && one.kind != Kind::Return) {
      pairs.add({one.next.index(), another.next.index()});
    }
    if (one.kind == Kind::Fork || one.kind == Kind::LazyFork || one.kind == Kind::Call) {
      pairs.add({one.other.index(), another.other.index()});
    }
  }
  return true;
}

class ProductSearch {
 public:
  explicit ProductSearch(const Machines& machines)
      : machines_(machines),
        classes_(common_classes(machines.before->alphabet(), machines.after->alphabet())) {}

  ScannerProduct run() {
    enter_modes({kInitialMode, kInitialMode});
    Budget budget(kMostProductSteps);
    for (PlaceId next; next.index() < places_.size(); next = next.next()) {
      if (!budget.spend(classes_.size()) || places_.size() > kMostPlaces) {
        product_.is_exact = false;
        break;
      }
      visit(next);
    }
    return std::move(product_);
  }

 private:
  using PlaceId = Id<struct ProductPlaceTag>;

  struct Place {
    Both<DfaState> states{};
    Both<bool> has_matched{};   ///< Some shorter text was a match, which the scanner would go back to.
    bool is_restarted = false;  ///< One scanner has begun a new match within the other's skipped text.
    std::optional<PlaceId> parent{};
    std::optional<char32_t> character{};
  };

  void add(const Place& place) {
    const std::uint32_t flags = (place.has_matched.before ? 1U : 0U) | (place.has_matched.after ? 2U : 0U) |
                                (place.is_restarted ? 4U : 0U) | (place.parent ? 8U : 0U);
    if (seen_.add({place.states.before.index(), place.states.after.index(), flags}).is_new) {
      places_.add(place);
    }
  }

  void enter_modes(const Both<Mode>& modes) {
    for (const bool at_line_start : {false, true}) {
      Place start;
      for (const Version version : kVersions) {
        start.states[version] = machines_[version]->start(modes[version], at_line_start);
        product_.is_exact = product_.is_exact && !machines_[version]->empty_match(start.states[version]);
      }
      add(start);
    }
  }

  [[nodiscard]] std::string text_at(PlaceId id) const {
    std::u32string reversed;
    for (const Place* place = &places_[id]; place->parent; place = &places_[*place->parent]) {
      reversed.append(place->character ? 1 : 0, place->character.value_or(0));
    }
    std::string text;
    std::for_each(reversed.rbegin(), reversed.rend(), [&](char32_t each) { append_utf8(each, text); });
    return text;
  }

  void visit(PlaceId id) {
    const Place place = places_[id];
    Rules rules;
    bool is_expanded = true;
    for (const Version version : kVersions) {
      const TokenMachine& machine = *machines_[version];
      const DfaState state = place.states[version];
      const std::optional<PatternId> winner = place.parent ? machine.winner(state) : std::nullopt;
      rules[version] = winner ? &machine.rule(*winner) : nullptr;
      is_expanded = is_expanded && (state == kDeadState || machine.dfa().is_expanded(state));
    }
    if (rules.before != nullptr || rules.after != nullptr) {
      record_match(id, rules);
    }
    if (!is_expanded) {
      const bool is_settled = settle_unbuilt(id);
      product_.is_exact = product_.is_exact && is_settled;
      return;
    }
    for (const CommonClass& common : classes_) {
      follow(id, rules, common);
    }
  }

  /// A nested comment has no end of states. But if the same patterns are left on both sides, in the same
  /// order, all that follows is the same too, and it is enough to compare what their rules do.
  bool settle_unbuilt(PlaceId id) {
    const Place place = places_[id];
    const std::vector<PatternId> before = machines_.before->dfa().contenders(place.states.before);
    const std::vector<PatternId> after = machines_.after->dfa().contenders(place.states.after);
    if (place.is_restarted || before.size() != after.size()) {
      return false;
    }
    for (std::size_t rank = 0; rank < before.size(); ++rank) {
      const auto [entry, is_new] = alike_.try_emplace({before[rank], after[rank]});
      if (is_new) {
        entry->second = are_alike(machines_, {before[rank], after[rank]});
      }
      if (!entry->second) {
        return false;
      }
      record_match(id, {&machines_.before->rule(before[rank]), &machines_.after->rule(after[rank])});
    }
    return true;
  }

  [[nodiscard]] DfaState next(Version version, DfaState state, const CommonClass& common) const {
    return state == kDeadState ? kDeadState : machines_[version]->dfa().next(state, common.classes[version]);
  }

  void follow(PlaceId id, const Rules& rules, const CommonClass& common) {
    const Place& from = places_[id];
    Place to{.is_restarted = from.is_restarted, .parent = id, .character = common.example};
    for (const Version version : kVersions) {
      to.states[version] = next(version, from.states[version], common);
      to.has_matched[version] = from.has_matched[version] || rules[version] != nullptr;
    }
    if (to.states.before == kDeadState && to.states.after == kDeadState) {
      return;
    }
    for (const Version version : kVersions) {
      if (to.states[version] == kDeadState && common.example && is_plain_skip(rules.before) &&
          is_plain_skip(rules.after)) {
        const TokenMachine& machine = *machines_[version];
        const Mode mode = machine.mode_of(from.states[version]);
        if (machine.start(mode, false) == machine.start(mode, true)) {
          to.states[version] = next(version, machine.start(mode, false), common);
          to.is_restarted = true;
        }
      }
    }
    add(to);
  }

  /// Whether the two scanners stay in step after this match, or one of them has stopped with an error.
  bool stay_in_step(const Place& place, const Rules& rules) {
    if (place.is_restarted) {
      return is_plain_skip(rules.before) && is_plain_skip(rules.after);
    }
    for (const Version version : kVersions) {
      if (rules[other_than(version)] == nullptr) {
        const ScanRule& rule = *rules[version];
        return !place.has_matched[other_than(version)] && ends_a_token(&rule) && rule.mode_steps.empty() &&
               !rule.trailing;
      }
    }
    const bool has_same_steps = std::ranges::equal(rules.before->mode_steps, rules.after->mode_steps, {},
                                                   &ModeStep::kind, &ModeStep::kind);
    for (std::size_t step = 0; has_same_steps && step < rules.before->mode_steps.size(); ++step) {
      if (rules.before->mode_steps[step].kind != TokenRule::ModeChange::Kind::Pop) {
        enter_modes({rules.before->mode_steps[step].mode, rules.after->mode_steps[step].mode});
      }
    }
    return has_same_steps && !rules.before->trailing && !rules.after->trailing &&
           (rules.before->action == rules.after->action ||
            (ends_a_token(rules.before) && ends_a_token(rules.after)));
  }

  void record_match(PlaceId id, const Rules& rules) {
    if (!stay_in_step(Place(places_[id]), rules)) {
      product_.is_exact = false;
      if (++disputes_[{rules.before, rules.after}] <= kTextsForEachDispute) {
        product_.disputed_texts.push_back(text_at(id));
      }
      return;
    }
    Letter letter;
    for (const Version version : kVersions) {
      if (rules[version] != nullptr && rules[version]->action == Action::Emit) {
        letter.tokens[version] = rules[version]->terminal;
      }
    }
    const auto [before, after] = letter.tokens;
    if ((before || after) && known_letters_.emplace(before, after).second) {
      letter.lexeme = text_at(id);
      product_.letters.push_back(std::move(letter));
    }
  }

  Machines machines_;
  std::vector<CommonClass> classes_;
  TupleSet seen_;
  IdVector<PlaceId, Place> places_;
  std::set<std::pair<std::optional<Terminal>, std::optional<Terminal>>> known_letters_;
  std::map<std::pair<const ScanRule*, const ScanRule*>, std::size_t> disputes_;
  std::map<std::pair<PatternId, PatternId>, bool> alike_;
  ScannerProduct product_;
};

}  // namespace

ScannerProduct run_side_by_side(const TokenMachine& before, const TokenMachine& after) {
  return ProductSearch({&before, &after}).run();
}

}  // namespace gramprobe::diff
