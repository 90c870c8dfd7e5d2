#include "gramprobe/read/coco/any.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <unordered_set>

#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using Parts = std::vector<const Expression*>;

constexpr std::size_t kMaxSteps = 20'000'000;
constexpr std::size_t kStepsPerExcludedToken = 50;

class AnyNarrowing {
 public:
  explicit AnyNarrowing(const Syntax& syntax) {
    for (const Rule& rule : syntax.rules) {
      for (const Alternative& alternative : rule.alternatives) {
        bodies_[rule.name].push_back(&alternative.body);
      }
    }
    find_deletable_rules();
    for (const Rule& rule : syntax.rules) {
      place_ = rule.span;
      visit_choice(bodies_[rule.name], nullptr);
    }
  }

  /// The tokens that each `ANY` leaves out.
  [[nodiscard]] std::map<const Expression*, std::vector<Expression>> exclusions() {
    std::map<const Expression*, std::vector<Expression>> tokens;
    for (const auto& [any, rivals] : rivals_) {
      place_ = any->span;
      tokens[any] = first_tokens(rivals.earlier);
      std::erase_if(tokens[any], [](const Expression& token) { return token.kind == Kind::AnyToken; });
      std::ranges::move(first_tokens(rivals.later), std::back_inserter(tokens[any]));
    }
    return tokens;
  }

 private:
  /// An `ANY` leaves out what these can start with. Of two that compete, the earlier gives way to the later.
  struct Rivals {
    Parts earlier{};
    Parts later{};
  };

  /// What comes after a part within its rule: the rest of its sequence, then what comes after that.
  struct Continuation {
    std::span<const Expression> rest;
    const Continuation* outer;
  };

  void charge(std::size_t steps) {
    steps_ += steps;
    if (steps_ > kMaxSteps) {
      throw LimitError(place_,
                       "working out what `ANY` matches passes the limit of " + counted(kMaxSteps, "step"));
    }
  }

  bool is_deletable(const Expression& part) {
    charge(1);
    const auto deletable = [&](const Expression& item) { return is_deletable(item); };
    switch (part.kind) {
      case Kind::Sequence:
        return std::ranges::all_of(part.items, deletable);
      case Kind::Choice:
        return std::ranges::any_of(part.items, deletable);
      case Kind::Name:
        return deletable_rules_.contains(part.text);
      default:
        return part.kind == Kind::Repeat;
    }
  }

  /// An alternative is looked at again whenever a rule that it names turns out to be deletable.
  void find_deletable_rules() {
    using Candidate = std::pair<const std::string*, const Expression*>;
    std::unordered_map<std::string, std::vector<Candidate>> users;
    std::vector<Candidate> pending;
    for (const auto& [name, bodies] : bodies_) {
      for (const Expression* body : bodies) {
        pending.emplace_back(&name, body);
        walk(*body, [&](const Expression& node) { users[node.text].push_back(pending.back()); });
      }
    }
    while (!pending.empty()) {
      const auto [name, body] = pending.back();
      pending.pop_back();
      if (!deletable_rules_.contains(*name) && is_deletable(*body)) {
        deletable_rules_.insert(*name);
        std::ranges::copy(users[*name], std::back_inserter(pending));
      }
    }
  }

  /// Adds the items that a sequence can start with, and says whether all can be left out.
  bool add_leading(std::span<const Expression> items, Parts& out) {
    return std::ranges::all_of(items, [&](const Expression& item) {
      out.push_back(&item);
      return is_deletable(item);
    });
  }

  std::vector<Expression> first_tokens(Parts pending) {
    std::vector<Expression> tokens;
    std::unordered_set<std::string> seen;
    while (!pending.empty()) {
      const Expression& part = *pending.back();
      pending.pop_back();
      charge(1);
      const bool is_name = part.kind == Kind::Name;
      if (part.kind == Kind::Sequence) {
        add_leading(part.items, pending);
      } else if (part.kind == Kind::AnyToken) {
        tokens.push_back(part);
      } else if (!is_name && part.kind != Kind::Literal) {
        std::ranges::transform(part.items, std::back_inserter(pending),
                               [](const Expression& item) { return &item; });
      } else if (!seen.insert((is_name ? "" : "\"") + part.text).second) {
        continue;
      } else if (is_name && bodies_.contains(part.text)) {
        std::ranges::copy(bodies_.at(part.text), std::back_inserter(pending));
      } else {
        charge(kStepsPerExcludedToken);
        tokens.push_back(part);
      }
    }
    return tokens;
  }

  const Expression* leading_any(std::span<const Expression> sequence) {
    for (const Expression& part : sequence) {
      if (const Expression* any = leading_any(part)) {
        return any;
      }
      if (!is_deletable(part)) {
        break;
      }
    }
    return nullptr;
  }

  const Expression* leading_any(const Expression& part) {
    charge(1);
    if (part.kind == Kind::Sequence) {
      return leading_any(part.items);
    }
    for (const Expression& item : part.items) {
      if (const Expression* any = leading_any(item)) {
        return any;
      }
    }
    return part.kind == Kind::AnyToken ? &part : nullptr;
  }

  void add_following(const Continuation* next, Parts& out) {
    while (next != nullptr && add_leading(next->rest, out)) {
      next = next->outer;
    }
  }

  void visit_choice(const Parts& alternatives, const Continuation* next) {
    for (const Expression* alternative : alternatives) {
      visit(*alternative, next);
      const Expression* any = leading_any(*alternative);
      if (any == nullptr) {
        continue;
      }
      Parts* side = &rivals_[any].earlier;
      for (const Expression* other : alternatives) {
        if (other == alternative) {
          side = &rivals_[any].later;
          continue;
        }
        side->push_back(other);
        if (is_deletable(*other)) {
          add_following(next, rivals_[any].later);
        }
      }
    }
  }

  void visit_sequence(std::span<const Expression> items, const Continuation* next) {
    for (std::size_t index = 0; index < items.size(); ++index) {
      const Continuation after{.rest = items.subspan(index + 1), .outer = next};
      visit(items[index], &after);
      if (const Expression* any = is_deletable(items[index]) ? leading_any(after.rest) : nullptr) {
        rivals_[any].earlier.push_back(&items[index]);
      }
    }
  }

  void visit(const Expression& part, const Continuation* next) {
    if (part.kind == Kind::Sequence) {
      visit_sequence(part.items, next);
    } else if (part.kind == Kind::Choice) {
      Parts alternatives;
      std::ranges::transform(part.items, std::back_inserter(alternatives),
                             [](const Expression& item) { return &item; });
      visit_choice(alternatives, next);
    } else if (part.kind == Kind::Repeat) {
      const Continuation again{.rest = std::span(&part, 1), .outer = next};
      visit(part.items.front(), part.most == kUnbounded ? &again : next);
      if (const Expression* any = leading_any(part)) {
        add_following(next, rivals_[any].later);
      }
    }
  }

  std::unordered_map<std::string, Parts> bodies_;
  std::unordered_set<std::string> deletable_rules_;
  std::map<const Expression*, Rivals> rivals_;
  Span place_;
  std::size_t steps_ = 0;
};

}  // namespace

void narrow_any_tokens(Syntax& syntax) {
  auto exclusions = AnyNarrowing(syntax).exclusions();
  walk_rules(syntax.rules, [&](Expression& node) {
    if (const auto found = exclusions.find(&node); found != exclusions.end() && !found->second.empty()) {
      node = make_except(node, make_choice(std::move(found->second), node.span), node.span);
    }
  });
}

}  // namespace gramprobe
