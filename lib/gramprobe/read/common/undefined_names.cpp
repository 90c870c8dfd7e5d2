#include "gramprobe/read/common/undefined_names.hpp"

#include <algorithm>
#include <map>
#include <unordered_set>

#include <fmt/core.h>

#include "gramprobe/base/ascii.hpp"
#include "gramprobe/base/words.hpp"
#include "gramprobe/grammar/walk.hpp"
#include "gramprobe/read/notations.hpp"

namespace gramprobe {
namespace {

std::string_view without_angles(std::string_view name) {
  return name.starts_with('<') && name.ends_with('>') ? name.substr(1, name.size() - 2) : name;
}

class NameCheck {
 public:
  explicit NameCheck(const Syntax& syntax) : syntax_(syntax) {
    for (const Rule& rule : syntax.rules) {
      if (defined_.insert(rule.name).second) {
        ++rule_shapes_[shape_of(rule.name)];
        add_candidate(rule.name);
      }
    }
    for (const TokenDeclaration& token : syntax.tokens) {
      add_token(token.name);
    }
    for (const TokenRule& token : syntax.lexical.rules) {
      add_token(token.name);
      if (!token.emits.is_literal) {
        add_token(token.emits.text);
      }
    }
    walk_rules(syntax.rules, [&](const Expression& node) {
      if (node.kind == Expression::Kind::Name && used_.insert(node.text).second &&
          !defined_.contains(node.text)) {
        undefined_.push_back(&node);
        ++undefined_shapes_[shape_of(node.text)];
      }
    });
    used_.insert(syntax.starts.begin(), syntax.starts.end());
    if (syntax.starts.empty() && !syntax.rules.empty()) {
      used_.insert(syntax.rules.front().name);
    }
  }

  Diagnostics run() {
    Diagnostics found;
    for (const Expression* use : undefined_) {
      const std::optional<std::string> near = near_name(use->text);
      if (const std::optional<Severity> severity = judge(use->text, near)) {
        found.push_back(diagnose(
            *severity, Code::UndefinedName, use->span,
            fmt::format(
                fmt::runtime(severity == Severity::Error ? "{} is used but never defined"
                                                         : "{} is never defined, so it was read as a token"),
                ticked(use->text)),
            near ? fmt::format("did you mean {}?", ticked(*near)) : advice(use->text)));
        found.back().subject = use->text;
      }
    }
    return found;
  }

 private:
  void add_token(const std::string& name) {
    if (!name.empty() && defined_.insert(name).second) {
      add_candidate(name);
    }
  }

  void add_candidate(const std::string& name) {
    candidates_.emplace_back(without_angles(name));
    by_bare_name_.emplace(candidates_.back(), name);
  }

  std::optional<std::string> near_name(const std::string& name) {
    const std::string bare(without_angles(name));
    if (by_bare_name_.contains(bare)) {
      return by_bare_name_.at(bare);
    }
    // Comparing all with all is quadratic, so in a huge grammar only the first names get a suggestion.
    constexpr std::size_t kMostComparisons = 1'000'000;
    comparisons_ += candidates_.size();
    const std::optional<std::string> near =
        comparisons_ <= kMostComparisons ? nearest_name(bare, candidates_) : std::nullopt;
    return near ? std::optional(by_bare_name_.at(*near)) : std::nullopt;
  }

  [[nodiscard]] std::string advice(const std::string& name) const {
    if (syntax_.notation == Notation::Textbook || syntax_.notation == Notation::Bison) {
      return fmt::format("add a rule for it, or declare it as a token with `%token {}`", name);
    }
    return "add a rule for it";
  }

  std::optional<Severity> judge(const std::string& name, const std::optional<std::string>& near) {
    if (syntax_.notation == Notation::Antlr && is_capital(name.front())) {
      return syntax_.lexical.rules.empty() ? std::nullopt : std::optional(Severity::Warning);
    }
    const bool is_sure = traits_of(syntax_.notation).declares_tokens || syntax_.notation == Notation::Antlr;
    return is_sure ? Severity::Error : judge_by_looks(name, near);
  }

  std::optional<Severity> judge_by_looks(const std::string& name, const std::optional<std::string>& near) {
    constexpr std::size_t kShortestTypo = 4;
    const NameShape shape = shape_of(name);
    const bool is_like_rules = rule_shapes_[shape] > 0;
    // A rule that nothing uses, beside a use of nearly its name, is surely a misspelling.
    const bool is_missed = near && !used_.contains(*near) && !near->empty();
    const bool is_near = near && shape_of(*near) == shape && name.size() >= kShortestTypo;
    if (is_missed && (is_near || (is_like_rules && shape != NameShape::Small))) {
      return Severity::Error;
    }
    if (shape == NameShape::Angled || (shape == NameShape::Capitalised && is_like_rules)) {
      return is_near ? Severity::Error : Severity::Warning;
    }
    if (shape == NameShape::Letter && (is_like_rules || rule_shapes_[NameShape::Capitalised] > 0)) {
      // Many lone capitals are more likely an alphabet.
      return is_like_rules && undefined_shapes_[shape] <= 2 ? Severity::Error : Severity::Warning;
    }
    const bool is_typo = is_near || (is_missed && without_angles(*near).size() > 1);
    return judge_plain_word(shape, is_typo);
  }

  /// For the shapes that terminals often have.
  std::optional<Severity> judge_plain_word(NameShape shape, bool is_typo) {
    const bool is_like_rules = rule_shapes_[shape] > 0;
    if (shape == NameShape::Small && is_like_rules && syntax_.notation != Notation::Textbook) {
      return syntax_.notation == Notation::Pgen ? Severity::Error : Severity::Warning;
    }
    const bool is_among_like_rules = shape == NameShape::Capitals && is_like_rules &&
                                     undefined_shapes_[shape] == 1 && undefined_shapes_[NameShape::Small] > 0;
    const bool is_word_beside_letters =
        shape == NameShape::Capitalised && rule_shapes_[NameShape::Letter] > 0;
    return is_typo || is_among_like_rules || is_word_beside_letters ? std::optional(Severity::Warning)
                                                                    : std::nullopt;
  }

  const Syntax& syntax_;
  std::unordered_set<std::string> defined_;
  std::unordered_set<std::string> used_;
  std::vector<const Expression*> undefined_;
  std::vector<std::string> candidates_;
  std::map<std::string, std::string> by_bare_name_;
  std::map<NameShape, std::size_t> rule_shapes_;
  std::map<NameShape, std::size_t> undefined_shapes_;
  std::size_t comparisons_ = 0;
};

}  // namespace

NameShape shape_of(std::string_view name) {
  if (name.starts_with('<')) {
    return NameShape::Angled;
  }
  if (name.empty() || !is_capital(name.front())) {
    return NameShape::Small;
  }
  if (std::ranges::any_of(name, is_small_letter<char>)) {
    return NameShape::Capitalised;
  }
  return std::ranges::count_if(name, is_capital<char>) == 1 ? NameShape::Letter : NameShape::Capitals;
}

Diagnostics find_undefined_names(const Syntax& syntax) {
  return NameCheck(syntax).run();
}

}  // namespace gramprobe
