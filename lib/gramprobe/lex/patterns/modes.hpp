/// The scanner's modes (Flex's start conditions) and their stack, interned so that the speller can search.
#pragma once

#include <optional>
#include <span>

#include "gramprobe/base/id.hpp"
#include "gramprobe/base/interned_stacks.hpp"
#include "gramprobe/grammar/syntax.hpp"

namespace gramprobe {

using Mode = Id<struct ModeTag>;
inline constexpr Mode kInitialMode{0};

struct ModeStep {
  TokenRule::ModeChange::Kind kind{};
  Mode mode{};
};

/// A stack that a `ModeStacks` knows.
using SavedStack = Id<struct SavedStackTag>;
inline constexpr SavedStack kEmptyStack{0};

struct ModeStack {
  Mode top = kInitialMode;
  SavedStack below = kEmptyStack;
  friend auto operator<=>(const ModeStack&, const ModeStack&) = default;
};

class ModeStacks {
 public:
  /// False on popping an empty stack, where ANTLR's and Flex's scanners abort.
  [[nodiscard]] bool apply(std::span<const ModeStep> steps, ModeStack& stack);

 private:
  /// Made at the first push, so that a text without any allocates nothing.
  std::optional<InternedStacks<SavedStack, Mode>> saved_;
};

}  // namespace gramprobe
