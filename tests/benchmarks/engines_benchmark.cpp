// The general engines on tokens that are ready, for scripts/benchmark to set beside their peers.
// usage: engines_benchmark JSON-GRAMMAR JSON-FILE [Google Benchmark's options]

#include <vector>

#include <benchmark/benchmark.h>

#include "gramprobe/grammar/files.hpp"
#include "gramprobe/parse/engines/engine.hpp"
#include "gramprobe/parse/input.hpp"

namespace gramprobe {
namespace {

void time_engine(benchmark::State& state, const Grammar& grammar, Engine engine, Tokens tokens) {
  const Sets sets(grammar);
  const LlTable table(sets);
  const Engines engines(sets, table);
  while (state.KeepRunning()) {
    Budget unlimited;
    if (engines.run(engine, grammar.starts().front(), tokens, Want::Verdict, unlimited).verdict !=
        Verdict::Accepted) {
      state.SkipWithError("the input was not accepted");
    }
  }
  state.counters["tokens"] = static_cast<double>(tokens.size());
}

void cyk_on_sums(benchmark::State& state) {
  const Language language = read_language("E -> E + E | id", "sums.bnf");
  Sentence tokens;
  for (std::int64_t position = 0; position < state.range(0); ++position) {
    tokens.push_back(language.grammar().find(position % 2 == 0 ? "id" : "+")->terminal());
  }
  time_engine(state, language.grammar(), Engine::Cyk, tokens);
}

/// CYK as textbooks give it, for `E -> E R | id`, `R -> P E`, `P -> +`: a set of nonterminals for each span,
/// and every rule tried at every split.
bool triple_loop_accepts(std::size_t length) {
  struct BinaryRule {
    unsigned parent;
    unsigned left;
    unsigned right;
  };
  constexpr unsigned kE = 1;
  constexpr unsigned kR = 2;
  constexpr unsigned kP = 4;
  std::vector<BinaryRule> rules{{kE, kE, kR}, {kR, kP, kE}};
  benchmark::DoNotOptimize(rules.data());  // A parser gets its rules at run time.
  std::vector<std::vector<unsigned char>> spans(length, std::vector<unsigned char>(length + 1));
  for (std::size_t begin = length; begin-- > 0;) {
    spans[begin][begin + 1] = begin % 2 == 0 ? kE : kP;
    for (std::size_t end = begin + 2; end <= length; ++end) {
      unsigned found = 0;
      for (std::size_t middle = begin + 1; middle < end; ++middle) {
        for (const BinaryRule& rule : rules) {
          found |= (spans[begin][middle] & rule.left) != 0 && (spans[middle][end] & rule.right) != 0
                       ? rule.parent
                       : 0;
        }
      }
      spans[begin][end] = static_cast<unsigned char>(found);
    }
  }
  return (spans[0][length] & kE) != 0;
}

void triple_loop_on_sums(benchmark::State& state) {
  while (state.KeepRunning()) {
    if (!triple_loop_accepts(static_cast<std::size_t>(state.range(0)))) {
      state.SkipWithError("the input was not accepted");
    }
  }
}

BENCHMARK(cyk_on_sums)->Arg(401)->Arg(2001);
BENCHMARK(triple_loop_on_sums)->Arg(2001);

}  // namespace
}  // namespace gramprobe

int main(int argc, char** argv) {
  using namespace gramprobe;
  benchmark::Initialize(&argc, argv);
  if (argc != 3) {
    return 2;
  }
  const Language json = load_language(argv[1]);
  const Sentence tokens = json.lexicon().scan(read_file(argv[2], Input::kSizeLimit)).tokens;
  benchmark::RegisterBenchmark("earley_on_json", [&](benchmark::State& state) {
    time_engine(state, json.grammar(), Engine::Earley, tokens);
  });
  benchmark::RunSpecifiedBenchmarks();
}
