/// The tokens of a JavaCC file, from its `TOKEN`, `SKIP`, `MORE` and `SPECIAL_TOKEN` lists and its rules.
///
/// A string in a rule defines a token at that place in the file, unless the state `DEFAULT` has that string
/// already. Names may be used before they are defined, so uses are resolved when the whole file is read.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "gramprobe/read/javacc/java.hpp"
#include "gramprobe/read/javacc/words.hpp"

namespace gramprobe::javacc {

struct ScannerOptions {
  bool ignores_case = false;
  bool is_wide = false;  ///< `UNICODE_INPUT`
  bool reads_escapes = false;
  bool is_users = false;  ///< `USER_TOKEN_MANAGER`
  bool has_common_action = false;
};

struct TokenDefinition {
  std::string label{};
  Span span{};
  Expression pattern{};
  TokenRule::Action action = TokenRule::Action::Emit;
  std::vector<std::string> states{""};  ///< `DEFAULT` is "". Empty for `<*>`.
  bool ignores_case = false;
  Span code{};
  Span next_state{};

  std::string name{};         ///< In the grammar. Empty if it goes by its text alone.
  bool goes_by_text = false;  ///< Of the tokens with one string, only one can.
};

class TokenTable {
 public:
  TokenTable(Words& words, const ScannerOptions& options) : words_(words), options_(options) {}

  [[nodiscard]] bool at_list() const;
  void read_list();

  /// A string or `<...>` in a rule. It is a Name until `resolve` has seen it.
  [[nodiscard]] Expression read_use();

  /// Names the tokens, apart from `rules`, and declares them.
  void declare(const std::set<std::string_view>& rules, Syntax& syntax);

  /// Does nothing to a node that is not from `read_use`.
  void resolve(Expression& node, Syntax& syntax);

  /// Null if there is none.
  [[nodiscard]] const TokenDefinition* labelled(std::string_view label) const;

  [[nodiscard]] const std::vector<TokenDefinition>& definitions() const { return definitions_; }
  [[nodiscard]] const std::set<std::string>& states() const { return states_; }

 private:
  std::vector<std::string> read_states();
  void read_definition(TokenDefinition& definition);
  std::size_t define(TokenDefinition definition, bool is_in_rule);
  void check_references() const;

  Words& words_;
  const ScannerOptions& options_;
  std::vector<TokenDefinition> definitions_;
  std::set<std::string> states_{""};
  std::map<std::string, std::size_t, std::less<>> by_label_;
  std::map<std::string, std::size_t> by_text_;         ///< In the state `DEFAULT`.
  std::map<std::string, std::size_t> by_folded_text_;  ///< Those of them that ignore case.

  /// By offset: the definition, or none for a label that is looked up later.
  std::map<std::size_t, std::optional<std::size_t>> uses_;
};

/// As `TokenRule::modes` has it.
[[nodiscard]] inline std::string state_named(std::string_view name) {
  return name == "DEFAULT" ? "" : std::string(name);
}

}  // namespace gramprobe::javacc
