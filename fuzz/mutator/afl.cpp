// What AFL++ calls, once AFL_CUSTOM_MUTATOR_LIBRARY names this library. Its state is never looked into, so
// one build serves every version of AFL++ that has these hooks.

#include "gramprobe/reduce/search.hpp"
#include "session.hpp"

namespace gramprobe {
namespace {

/// AFL++ starts from its queue's entry each time, where libFuzzer chains up to five mutations.
constexpr std::size_t kMostStacked = 4;
constexpr std::size_t kCrossingOdds = 4;

/// Of one input. Most cuts change the coverage and so fail, and the likeliest come first.
constexpr int kMostTrims = 128;
constexpr std::uint64_t kTrimParseSteps = 3'000'000;  ///< Some tens of milliseconds.

class AflMutator {
 public:
  explicit AflMutator(std::uint64_t seed) : random_(seed) {}

  std::string& mutate(std::string_view input, std::string_view other, std::size_t most_bytes) {
    // With -g, AFL++ reads up to its least length, whatever length it is told.
    out_.reserve(most_bytes);
    out_ = input.substr(0, most_bytes);
    Mutator& mutator = session_.mutator;
    try {
      for (std::size_t left = random_.between(1, kMostStacked); left > 0; --left) {
        const std::string_view next = !other.empty() && random_.one_in(kCrossingOdds)
                                          ? mutator.cross(out_, other, most_bytes, random_.bits())
                                          : mutator.mutate(out_, most_bytes, random_.bits());
        if (!next.empty()) {  // AFL++ takes no empty input.
          out_ = next;
        }
      }
    } catch (const LimitError&) {
      // The mutations so far will do.
    }
    return out_;
  }

  /// Each of these two returns whether there is a `trimmed` text to try.
  bool begin_trim(std::string_view input) {
    trims_ = 0;
    search_.emplace(cutter_, std::string(input), CutOptions{.is_quick = true});
    return find_trim();
  }

  bool end_trim(bool has_same_coverage) {
    search_->answer(has_same_coverage);
    return ++trims_ < kMostTrims && find_trim();
  }

  std::string& trimmed() { return out_; }

 private:
  bool find_trim() {
    std::optional<std::string> next = search_->next();
    for (; next && next->empty(); next = search_->next()) {
      search_->answer(false);
    }
    out_.assign(next ? std::string_view(*next) : "");
    return next.has_value();
  }

  /// AFL++ does not lend its own mutations, so this one drops, adds or changes a byte.
  void mutate_bytes(std::string& bytes, std::size_t most_bytes) {
    const std::size_t place = random_.between(0, bytes.size());
    const bool drops = place < bytes.size() && random_.one_in(2);
    const bool adds = (drops || bytes.size() < most_bytes) && (!drops || random_.one_in(2));
    const std::size_t byte = random_.one_in(2) ? random_.between(' ', '~') : random_.below(256);
    bytes.replace(place, drops ? 1 : 0, adds ? 1 : 0, static_cast<char>(byte));
  }

  Random random_;
  Session session_{{}, [this](std::string& bytes, std::size_t most) { mutate_bytes(bytes, most); }};
  TreeCutter cutter_{session_.oracle, kTrimParseSteps};
  std::optional<CutSearch> search_;
  int trims_ = 0;
  std::string out_;
};

AflMutator& mutator_at(void* state) {
  return *static_cast<AflMutator*>(state);
}

std::size_t lend(std::string& text, std::uint8_t** out) {
  *out = reinterpret_cast<std::uint8_t*>(text.data());
  return text.size();
}

}  // namespace
}  // namespace gramprobe

extern "C" {

void* afl_custom_init(void* /*afl*/, unsigned seed) {
  try {
    return new gramprobe::AflMutator(seed);
  } catch (const gramprobe::InputError& error) {
    gramprobe::write_diagnostics(std::cerr, error.diagnostics(), {});
    // AFL++ would go on with a null state.
    std::exit(2);
  }
}

void afl_custom_deinit(void* state) {
  delete &gramprobe::mutator_at(state);
}

std::size_t afl_custom_fuzz(void* state, const std::uint8_t* data, std::size_t size, std::uint8_t** out,
                            const std::uint8_t* other, std::size_t other_size, std::size_t most_bytes) {
  using gramprobe::as_text;
  return gramprobe::lend(
      gramprobe::mutator_at(state).mutate(as_text(data, size),
                                          as_text(other, other == nullptr ? 0 : other_size), most_bytes),
      out);
}

// The number of steps is not known beforehand. So there is one, which stays at 0 until the end.
std::int32_t afl_custom_init_trim(void* state, const std::uint8_t* data, std::size_t size) {
  return gramprobe::mutator_at(state).begin_trim(gramprobe::as_text(data, size)) ? 1 : 0;
}

std::size_t afl_custom_trim(void* state, std::uint8_t** out) {
  return gramprobe::lend(gramprobe::mutator_at(state).trimmed(), out);
}

std::int32_t afl_custom_post_trim(void* state, std::uint8_t success) {
  return gramprobe::mutator_at(state).end_trim(success != 0) ? 0 : 1;
}
}
