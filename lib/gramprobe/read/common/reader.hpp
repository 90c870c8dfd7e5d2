/// What every reader is: a source in, a `Syntax` out.
///
/// A reader adds all that it notices to the context's diagnostics and carries on where it can, so that one
/// run reports several mistakes. If an error is among them when it returns, loading fails with all of them.
/// It throws `InputError` only where going on makes no sense, as past a limit.
///
/// A reader leaves names unresolved: a Name that is no rule and no token is reported later
/// (undefined_names.hpp).
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "gramprobe/grammar/diagnostic.hpp"
#include "gramprobe/grammar/source.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

/// Gives the bytes of a file, or nothing if there is no such file.
using FileReader = std::function<std::optional<std::string>(const std::string& path)>;

struct ReadContext {
  Notation notation = Notation::Textbook;  ///< For a reader that serves several.
  FileReader files{};

  /// The `--lexer` files. A reader takes out those that are in its own notation.
  std::vector<SourcePtr> lexers{};

  /// From a Bison grammar, for its scanner: `api.token.prefix`, and the tokens numbered 0.
  std::string token_prefix{};
  std::vector<std::string> end_names{};

  /// As given with `--start`. They replace `Syntax::starts` afterwards, so few readers need to look.
  std::vector<std::string> starts{};

  bool wants_character_level = false;  ///< So no rule is taken for a token.

  Diagnostics diagnostics{};

  /// The decoded text of a file, or null if there is no such file.
  [[nodiscard]] SourcePtr open(const std::string& path);

  /// The same for a file in the folder of `neighbour`.
  [[nodiscard]] SourcePtr open_beside(const Source& neighbour, const std::string& name);
};

using Reader = Syntax (*)(const SourcePtr& source, ReadContext& context);

}  // namespace gramprobe
