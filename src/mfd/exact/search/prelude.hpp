#pragma once

// All that the templates of the search include. An explorer_*.cpp file includes this first and only
// then switches instruction sets, so no code that it shares with other files is built for them.

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstring>
#include <limits>
#include <numeric>
#include <optional>
#include <type_traits>
#include <vector>

#ifdef __x86_64__
#include <immintrin.h>
#endif

#include <cmath>

#include "mfd/exact/search/branch.hpp"
#include "mfd/exact/search/equations.hpp"
