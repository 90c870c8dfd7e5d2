/// One Lark file as it is written, before imports are joined to it and templates are filled in.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe::lark {

/// A rule, a template or a terminal. In its bodies, the use of a template is a Name with items, and a regular
/// expression or a range is a Sequence whose `spelling` is its text and whose one item is its pattern.
struct Definition {
  enum class Kind : std::uint8_t { New, Override, Extend, Declare };

  Kind kind = Kind::New;
  std::string name{};
  Span span{};
  std::vector<std::string> parameters{};
  std::int64_t priority = 0;
  std::vector<Expression> bodies{};
  RuleLayout layout{};
};

/// `%import common.INT -> NUMBER`
struct Import {
  std::string path{};  ///< `common`, or `.folder.file` for one beside this file.
  std::string name{};
  std::string alias{};
  Span span{};
};

struct File {
  std::vector<Definition> definitions{};
  std::vector<Import> imports{};
  std::vector<Expression> ignored{};
};

[[nodiscard]] bool is_terminal_name(std::string_view name);
[[nodiscard]] inline bool is_pattern(const Expression& node) {
  return node.kind == Expression::Kind::Sequence && !node.spelling.empty();
}

[[nodiscard]] File read_file(const SourcePtr& source, Diagnostics& diagnostics);

}  // namespace gramprobe::lark
