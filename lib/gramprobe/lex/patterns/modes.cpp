#include "gramprobe/lex/patterns/modes.hpp"

#include <functional>

namespace gramprobe {

bool ModeStacks::apply(std::span<const ModeStep> steps, ModeStack& stack) {
  for (const ModeStep& step : steps) {
    switch (step.kind) {
      case TokenRule::ModeChange::Kind::Set:
        stack.top = step.mode;
        break;
      case TokenRule::ModeChange::Kind::Push:
        if (!saved_) {
          saved_.emplace();
        }
        stack = {step.mode, saved_->push(stack.below, stack.top, std::identity())};
        break;
      case TokenRule::ModeChange::Kind::Pop:
        if (stack.below == kEmptyStack) {
          return false;
        }
        stack = {saved_->top(stack.below), saved_->pop(stack.below)};
        break;
    }
  }
  return true;
}

}  // namespace gramprobe
