// An ordinary libFuzzer target that knows nothing of gramprobe. Linking gramprobe::fuzz changes its mutator.

#include <cstddef>
#include <cstdint>

#include "../parsers/parser.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  parse({reinterpret_cast<const char*>(data), size});
  return 0;
}
