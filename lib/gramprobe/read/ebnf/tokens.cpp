#include "gramprobe/read/ebnf/tokens.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/digraph.hpp"
#include "gramprobe/base/utf8.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/common/builders.hpp"
#include "gramprobe/read/common/rule_head.hpp"
#include "gramprobe/read/common/undefined_names.hpp"

namespace gramprobe {
namespace {

using Kind = Expression::Kind;
using RuleId = Id<struct EbnfRuleTag>;
using Flags = IdVector<RuleId, bool>;

/// What a piece of EBNF can match.
struct Reach {
  bool has_characters = false;
  bool is_nullable = false;
  bool is_long = false;  ///< It may match more than one character.
};

/// All the definitions of one name.
struct Definition {
  std::string name{};
  Span span{};
  std::vector<const Expression*> bodies{};
  std::size_t uses = 0;
  std::vector<RuleId> users{};
  Span first_characters{};
  Span first_space{};
  bool uses_unknown = false;
  std::optional<Reach> reach{};  ///< Only if it is regular: it leads to no recursion and no unknown name.
};

class Separator {
 public:
  Separator(Syntax& syntax, TokenMarks marks, Guesses& guesses, Diagnostics& diagnostics)
      : syntax_(syntax), marks_(std::move(marks)), guesses_(guesses), diagnostics_(diagnostics) {
    for (const TokenDeclaration& token : syntax.tokens) {
      declared_.insert(token.name);
    }
    for (const TokenRule& token : syntax.lexical.rules) {
      declared_.insert(token.name);
      with_pattern_.insert(token.name);
    }
    gather_definitions();
    is_token_ = is_skipped_ = Flags(rules_.size(), false);
  }

  void run() {
    const bool is_marked = marks_.has_section || !marks_.skipped.empty() || !syntax_.lexical.rules.empty();
    for (const RuleId rule : rules_.ids()) {
      is_skipped_[rule] = marks_.skipped.contains(rules_[rule].name);
      is_token_[rule] = marks_.tokens.contains(rules_[rule].name) || is_skipped_[rule];
    }
    if (!marks_.has_section) {
      find_regular_rules();
      choose_tokens_by_name();
    }
    const bool starts_at_token =
        std::ranges::any_of(starts(), [&](RuleId start) { return is_token_[start]; });
    const Flags is_part = closure(is_token_, true);
    const Flags stays = rules_that_stay(is_part);
    const Span sign = is_marked ? Span() : sign_of_no_scanner(stays);
    if (sign || starts_at_token) {
      guesses_.tell("character level", sign ? sign : rules_[starts().front()].span,
                    "the grammar was read at character level, so no white space is skipped",
                    "to have tokens, put their rules last, after a line `@terminals`");
      syntax_.is_character_level = true;
      syntax_.lexical = {};
      return;
    }
    if (!is_marked) {
      tell_of_spelled_alphabet(stays);
    }
    move_tokens(is_part, stays);
  }

 private:
  void gather_definitions() {
    for (const Rule& rule : syntax_.rules) {
      if (ids_.emplace(rule.name, rules_.size()).second) {
        rules_.add({.name = rule.name, .span = rule.span});
      }
    }
    for (const Rule& rule : syntax_.rules) {
      const RuleId id = ids_.at(rule.name);
      for (const Alternative& alternative : rule.alternatives) {
        rules_[id].bodies.push_back(&alternative.body);
      }
      walk_rule(rule, [&](const Expression& node) { note_use(id, node); });
    }
  }

  void note_use(RuleId id, const Expression& node) {
    Definition& rule = rules_[id];
    if (node.kind == Kind::Name && ids_.contains(node.text)) {
      ++rule.uses;
      rules_[ids_.at(node.text)].users.push_back(id);
    } else if (node.kind == Kind::Name) {
      rule.uses_unknown = rule.uses_unknown || !declared_.contains(node.text);
    } else if (node.kind == Kind::Characters && !rule.first_characters) {
      rule.first_characters = node.span;
    } else if (node.kind == Kind::Literal && node.text == " " && !rule.first_space) {
      rule.first_space = node.span;
    }
  }

  [[nodiscard]] std::vector<RuleId> starts() const {
    std::vector<RuleId> found;
    for (const std::string& name : marks_.starts) {
      if (ids_.contains(name)) {
        found.push_back(ids_.at(name));
      }
    }
    return found.empty() ? std::vector{RuleId(0)} : found;
  }

  /// Bottom up, so a rule on a cycle never has its turn.
  void find_regular_rules() {
    IdVector<RuleId, std::size_t> waiting;
    std::vector<RuleId> ready;
    for (const Definition& rule : rules_) {
      const RuleId id = waiting.add(rule.uses + (rule.uses_unknown ? 1 : 0));
      if (waiting[id] == 0) {
        ready.push_back(id);
      }
    }
    while (!ready.empty()) {
      Definition& rule = rules_[ready.back()];
      ready.pop_back();
      Reach reach;
      for (const Expression* body : rule.bodies) {
        add_choice(reach_of(*body), reach);
      }
      rule.reach = reach;
      for (const RuleId user : rule.users) {
        if (--waiting[user] == 0) {
          ready.push_back(user);
        }
      }
    }
  }

  static void add_choice(const Reach& part, Reach& whole) {
    whole = {whole.has_characters || part.has_characters, whole.is_nullable || part.is_nullable,
             whole.is_long || part.is_long};
  }

  [[nodiscard]] Reach reach_of(const Expression& node) const {
    if (node.kind == Kind::Name) {
      return ids_.contains(node.text) ? rules_[ids_.at(node.text)].reach.value_or(Reach()) : Reach();
    }
    if (node.kind == Kind::Except) {
      Reach kept = reach_of(node.items[0]);
      kept.is_nullable = kept.is_nullable && !reach_of(node.items[1]).is_nullable;
      return kept;
    }
    Reach whole{.has_characters = node.kind == Kind::Characters,
                .is_long = to_code_points(node.text).size() > 1};
    bool all_nullable = true;
    for (const Expression& item : node.items) {
      const Reach part = reach_of(item);
      add_choice(part, whole);
      all_nullable = all_nullable && part.is_nullable;
    }
    if (node.kind == Kind::Sequence) {
      return {whole.has_characters, all_nullable, whole.is_long || node.items.size() > 1};
    }
    if (node.kind == Kind::Repeat) {
      return {whole.has_characters, whole.is_nullable || node.least == 0, whole.is_long || node.most > 1};
    }
    return whole;
  }

  /// Capitals mark a token; in Wirth's notation, as in Go's specification, so does a small first letter.
  void choose_tokens_by_name() {
    const Definition& first = rules_[RuleId(0)];
    const NameShape usual = shape_of(first.name);
    const bool is_all_capitals = usual == NameShape::Capitals || usual == NameShape::Letter;
    if (is_all_capitals && first.reach) {
      return;
    }
    for (const RuleId id : IdRange<RuleId>(RuleId(1), RuleId(rules_.size()))) {
      const Definition& rule = rules_[id];
      if (!rule.reach || rule.reach->is_nullable) {
        continue;
      }
      const NameShape shape = shape_of(rule.name);
      const bool is_small =
          syntax_.notation == Notation::Wirth && usual == NameShape::Capitalised && shape == NameShape::Small;
      const bool is_w3c_token =
          syntax_.notation == Notation::W3c && !is_all_capitals && shape == NameShape::Capitals;
      is_token_[id] = is_token_[id] || is_w3c_token ||
                      (rule.reach->has_characters &&
                       (is_small || shape == NameShape::Capitals || shape == NameShape::Letter));
    }
  }

  /// The rules that are used, however indirectly, by those that `is_root`. Only `enters_tokens` finds tokens.
  [[nodiscard]] Flags closure(const Flags& is_root, bool enters_tokens) const {
    Digraph uses{.size = rules_.size()};
    std::vector<Digraph::Vertex> roots;
    for (const RuleId rule : rules_.ids()) {
      if (is_token_[rule] && !enters_tokens) {
        continue;
      }
      if (is_root[rule]) {
        roots.push_back(rule.index());
      }
      for (const RuleId user : rules_[rule].users) {
        uses.edges.emplace_back(user.index(), rule.index());
      }
    }
    Flags reached;
    for (const bool is_reached : reachable_from(uses, roots)) {
      reached.add(is_reached);
    }
    return reached;
  }

  /// All but the tokens, and the rules that only tokens use.
  [[nodiscard]] Flags rules_that_stay(const Flags& is_part) const {
    Flags is_root;
    for (const RuleId rule : rules_.ids()) {
      is_root.add(!is_part[rule]);
    }
    for (const RuleId start : starts()) {
      is_root[start] = true;
    }
    return closure(is_root, false);
  }

  [[nodiscard]] bool is_emitted(RuleId rule, const Flags& stays) const {
    return is_token_[rule] &&
           std::ranges::any_of(rules_[rule].users, [&](RuleId user) { return stays[user]; });
  }

  /// A class or a space outside all tokens, or tokens that are nothing but single characters.
  [[nodiscard]] Span sign_of_no_scanner(const Flags& stays) const {
    const bool is_complete = declared_.empty() && std::ranges::none_of(rules_, &Definition::uses_unknown);
    Span single;
    bool has_long_token = false;
    for (const RuleId id : rules_.ids()) {
      const Definition& rule = rules_[id];
      if (stays[id] && (rule.first_characters || (is_complete && rule.first_space))) {
        return rule.first_characters ? rule.first_characters : rule.first_space;
      }
      if (is_emitted(id, stays) && rule.reach && rule.reach->has_characters) {
        has_long_token = has_long_token || rule.reach->is_long;
        single = rule.span;
      }
    }
    return has_long_token || !is_complete ? Span() : single;
  }

  /// `digit = "0" | "1" | ...` outside all tokens makes `1 2` a number, which few authors mean.
  void tell_of_spelled_alphabet(const Flags& stays) {
    constexpr std::ptrdiff_t kLeastLetters = 10;
    const auto is_letter = [](const Expression* body) {
      return body->kind == Kind::Literal && body->text.size() == 1 && is_alphanumeric(body->text.front());
    };
    for (const RuleId id : rules_.ids()) {
      if (stays[id] && std::ranges::count_if(rules_[id].bodies, is_letter) >= kLeastLetters) {
        guesses_.tell(
            "alphabet", rules_[id].span,
            fmt::format("each character of {} was read as a token, so white space may stand inside a word",
                        ticked(rules_[id].name)),
            "to make words tokens, put their rules last, after a line `@terminals`");
        return;
      }
    }
  }

  void move_tokens(const Flags& is_part, const Flags& stays) {
    for (const RuleId id : rules_.ids()) {
      if (is_part[id]) {
        syntax_.lexical.rules.push_back(token_rule(id, is_emitted(id, stays)));
      }
    }
    if (!marks_.skipped.empty()) {
      syntax_.lexical.skips_white_space = false;
    }
    std::erase_if(syntax_.rules, [&](const Rule& rule) { return !stays[ids_.at(rule.name)]; });
  }

  TokenRule token_rule(RuleId id, bool is_emitted) {
    const Definition& rule = rules_[id];
    std::vector<Expression> bodies;
    for (const Expression* body : rule.bodies) {
      bodies.push_back(*body);
    }
    TokenRule token{.name = rule.name,
                    .span = rule.span,
                    .pattern = make_choice(std::move(bodies), rule.span),
                    .action = is_skipped_[id] ? TokenRule::Action::Skip : TokenRule::Action::Fragment};
    walk(token.pattern, [&](Expression& node) { spell_unknown_name(node); });
    const std::string name = lower_case(rule.name);
    if (is_emitted && !is_skipped_[id]) {
      token.action = TokenRule::Action::Emit;
      token.emits = {.text = rule.name};
      if (!marks_.has_section) {
        guesses_.tell("tokens", rule.span,
                      fmt::format("{} and the rules named like it were read as tokens", ticked(rule.name)),
                      "to choose the tokens yourself, put their rules last, after a line `@terminals`");
      }
    } else if (rule.users.empty() && marks_.skipped.empty() && has_part(name, "comment")) {
      token.action = TokenRule::Action::Skip;
      guesses_.tell("comments", rule.span,
                    fmt::format("no rule uses {}, so it is skipped between tokens", ticked(rule.name)),
                    "to say what is skipped, add a line `@pass` with its pattern");
    }
    return token;
  }

  std::optional<std::string> suggestion_for(const std::string& name) {
    constexpr std::size_t kMostSuggestions = 20;  // Each looks at every rule.
    if (++suggestions_ > kMostSuggestions) {
      return std::nullopt;
    }
    std::vector<std::string> names;
    for (const Definition& rule : rules_) {
      names.push_back(rule.name);
    }
    return nearest_name(name, names);
  }

  /// A token with no definition is spelled as its name, inside a pattern too.
  void spell_unknown_name(Expression& node) {
    if (node.kind != Kind::Name || ids_.contains(node.text)) {
      return;
    }
    if (declared_.insert(node.text).second) {
      const std::optional<std::string> near = suggestion_for(node.text);
      diagnostics_.push_back(
          diagnose(Code::UndefinedName, node.span,
                   fmt::format("{} is never defined, so it matches only its own name", ticked(node.text)),
                   near ? fmt::format("did you mean {}?", ticked(*near)) : "add a rule for it"));
      diagnostics_.back().subject = node.text;
    }
    if (!with_pattern_.contains(node.text)) {
      node.kind = Kind::Literal;
    }
  }

  Syntax& syntax_;
  TokenMarks marks_;
  Guesses& guesses_;
  Diagnostics& diagnostics_;
  std::set<std::string> declared_;
  std::set<std::string> with_pattern_;
  std::size_t suggestions_ = 0;
  std::unordered_map<std::string, RuleId> ids_;
  IdVector<RuleId, Definition> rules_;
  Flags is_token_;
  Flags is_skipped_;
};

}  // namespace

void separate_tokens(Syntax& syntax, TokenMarks marks, Guesses& guesses, Diagnostics& diagnostics) {
  if (!syntax.rules.empty()) {
    Separator(syntax, std::move(marks), guesses, diagnostics).run();
  }
}

}  // namespace gramprobe
