#include "gramprobe/lex/patterns/modes.hpp"

namespace gramprobe {

bool ModeStacks::apply(std::span<const ModeStep> steps, ModeStack& stack) {
  for (const ModeStep& step : steps) {
    switch (step.kind) {
      case TokenRule::ModeChange::Kind::Set:
        stack.top = step.mode;
        break;
      case TokenRule::ModeChange::Kind::Push: {
        const auto [entry, is_new] = ids_.try_emplace(stack, saved_.size() + 1);
        if (is_new) {
          saved_.push_back(stack);
        }
        stack = {step.mode, entry->second};
        break;
      }
      case TokenRule::ModeChange::Kind::Pop:
        if (stack.below == kEmptyStack) {
          return false;
        }
        stack = saved_[stack.below.index() - 1];
        break;
    }
  }
  return true;
}

}  // namespace gramprobe
