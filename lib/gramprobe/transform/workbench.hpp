/// A grammar while it is being rewritten.
///
/// It is plain BNF, with the helpers of the flat grammar for the user's `?`, `*` and groups; rule_text.hpp
/// turns helpers back into EBNF. One invariant makes rewrites easy to combine: **none changes the language of
/// a nonterminal that exists**. So what is known of one stays true, and any of its definitions, old or new,
/// may be put in its place. To undo, go back to a copy.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/read/language.hpp"

namespace gramprobe {

/// A sentential form: the symbols of one alternative, or of what is left of it.
using Form = std::vector<Symbol>;
using Forms = std::vector<Form>;

struct WorkRule {
  Forms forms{};
  Nonterminal owner{};  ///< The user's rule that this is, is a part of, or was made for.

  /// What its name ends in, if it is new and needs one.
  std::string_view suffix = "rest";
  bool wants_name = false;  ///< It is not to be written inside another rule.

  /// Why it must stay as it is, to follow "because"; empty if it may change.
  std::string_view frozen_because{};
  bool is_opaque = false;  ///< Its forms do not tell all about it, so they may not be put in its place.
  bool is_pinned = false;  ///< Something that the forms do not show needs it.
  bool is_removed = false;
  bool was_useless = false;  ///< It was removed for that, and not because a rewrite took it in.
};

struct RewriteStep {
  enum class Kind : std::uint8_t {
    RemoveUseless,
    RemoveLeftRecursion,
    LeftFactor,
    Substitute,
    PullFollow,
    MergeDuplicates,
    RemoveUnused,
  };

  Kind kind = Kind::LeftFactor;
  Nonterminal rule{};
  std::string description{};
  std::string warning{};                ///< How trees change, if they do.
  std::vector<Nonterminal> involved{};  ///< The user's other rules whose alternatives it took in.
};

[[nodiscard]] std::string_view name_of(RewriteStep::Kind kind);

struct Workbench {
  /// The user's grammar, but with `$` or `EOF` as an ordinary token. `rules` starts with its nonterminals.
  std::shared_ptr<const Grammar> original{};
  std::optional<Terminal> end_marker{};
  bool has_loops = false;  ///< The notation is a kind of EBNF.

  IdVector<Nonterminal, WorkRule> rules{};
  std::vector<RewriteStep> steps{};

  Nonterminal add(Nonterminal made_for, Forms forms = {});

  [[nodiscard]] bool is_new(Nonterminal symbol) const {
    return symbol.index() >= original->nonterminals().size();
  }
  [[nodiscard]] bool is_written(Nonterminal symbol) const { return rules[symbol].owner == symbol; }

  /// The owner's name in backticks.
  [[nodiscard]] std::string shown(Nonterminal symbol) const;
  [[nodiscard]] std::string shown(const std::vector<Nonterminal>& symbols) const;

  /// A `not-fixed` warning at the owner of `symbol`.
  [[nodiscard]] Diagnostic obstacle(Nonterminal symbol, std::string message, std::string help = {}) const;

  /// A production as a form. Bison's rules for actions in the middle are left out, since they match nothing.
  [[nodiscard]] Form original_form(Production production) const;

  /// With the same ids and no names, for analysis. Bison's `error` is an ordinary token in it.
  [[nodiscard]] Grammar flattened() const;

  /// In symbols, and one for each form.
  [[nodiscard]] std::size_t size() const;
};

/// Refers to `language`.
[[nodiscard]] Workbench workbench_for(const Language& language);

/// The rules that the user's own file spells out, in its order.
[[nodiscard]] std::vector<const Rule*> rules_in_file(const Language& language);

[[nodiscard]] bool is_midrule_action(std::string_view name);
[[nodiscard]] std::size_t size_of(const Forms& forms);
[[nodiscard]] Form concatenated(Symbols front, Symbols back);

/// `A -> x A | y A | ε`, for the bodies x and y.
[[nodiscard]] Forms loop_of(Forms bodies, Nonterminal symbol);

/// Keeps the first of equal forms. True if there were any.
bool drop_duplicates(Forms& forms);

}  // namespace gramprobe
