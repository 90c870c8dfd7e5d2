/// The little that can be known of the Java in a grammar without running it.
///
/// Code is searched for the few calls and assignments that steer a generated parser, also in the file's
/// methods that it calls. `SwitchTo(TEXT);` alone is certain; inside an `if` or a method it is one outcome of
/// several. Methods of other classes are taken to steer nothing. Time: linear, within a limit on steps.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gramprobe/base/budget.hpp"
#include "gramprobe/grammar/descent.hpp"

namespace gramprobe::javacc {

using JavaTokens = std::vector<std::string_view>;

/// Something that code does.
struct Deed {
  enum class Kind : std::uint8_t {
    SwitchesState,  ///< `SwitchTo(operand)`
    SetsKind,       ///< `.kind = operand`
    BacksUp,        ///< `backup(operand)`
    Reads,          ///< Or inserts tokens or characters, itself or through a production.
    Throws,
  };

  Kind kind = Kind::Reads;
  JavaTokens operand{};
  bool is_certain = false;
};

class JavaCode {
 public:
  /// `classes` hold the methods. A call of one of `productions` reads tokens.
  JavaCode(std::span<const Span> classes, std::set<std::string_view> productions);

  /// Of a block: its own in their order, and then those of the methods that it leads to.
  [[nodiscard]] std::vector<Deed> deeds_of(const Span& block);
  [[nodiscard]] std::vector<Deed> deeds_of_method(std::string_view name);

  /// Of all the code in a class, whether or not anything calls it.
  [[nodiscard]] std::vector<Deed> deeds_within(const Span& members);

 private:
  struct Body {
    std::vector<Deed> deeds{};
    std::set<std::string_view> calls{};
  };

  void add_methods(const JavaTokens& tokens);
  void study(std::span<const std::string_view> tokens, Body& body);
  std::vector<Deed> with_calls(Body body);

  std::set<std::string_view> productions_;
  std::map<std::string_view, Body> methods_;
  Budget budget_;
  Span place_;  ///< Of the code that is being studied.
};

/// For the `{ }` of a semantic lookahead. `token_named` gives the grammar's name for a constant of Java's.
[[nodiscard]] TokenCondition read_condition(
    const Span& block, const std::function<std::optional<std::string>(std::string_view)>& token_named);

[[nodiscard]] bool is_followed(const TokenCondition& condition);

}  // namespace gramprobe::javacc
