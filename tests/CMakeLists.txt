set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

add_library(mfd_round_trip OBJECT text/stream/round_trip.cpp)
target_include_directories(mfd_round_trip PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(mfd_round_trip PUBLIC mfd_internal)

# Without libFuzzer the target is still compiled, so that it cannot rot.
if(MFD_FUZZ)
  add_executable(fuzz_stream text/stream/fuzz_stream.cpp)
  target_link_libraries(fuzz_stream PRIVATE mfd_round_trip -fsanitize=fuzzer)
  return()
endif()
add_library(fuzz_stream OBJECT text/stream/fuzz_stream.cpp)
target_link_libraries(fuzz_stream PRIVATE mfd_round_trip)

find_package(GTest REQUIRED)
include(GoogleTest)
file(GLOB_RECURSE unit_sources CONFIGURE_DEPENDS *_test.cpp support/*.cpp)
# The exhaustive solvers take most of the time, and are not what is tested: no sanitizer slows them.
file(GLOB oracle_sources CONFIGURE_DEPENDS support/*oracle.cpp)
list(REMOVE_ITEM unit_sources ${oracle_sources})
add_library(oracles OBJECT ${oracle_sources})
target_include_directories(oracles PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(oracles PRIVATE -O2 -fno-sanitize=all)
add_executable(unit_tests ${unit_sources})
set_target_properties(unit_tests PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(unit_tests PRIVATE -Og)
target_link_libraries(unit_tests PRIVATE oracles mfd_round_trip GTest::gtest_main)
target_compile_definitions(unit_tests PRIVATE MFD_SAMPLES="${CMAKE_CURRENT_SOURCE_DIR}/samples")
add_dependencies(unit_tests mfd-cbc)
# Noting the stack of each allocation would take more time than the tests. Unset this to trace a report.
set(quick_sanitizer ASAN_OPTIONS=malloc_context_size=0:quarantine_size_mb=16)
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST PROPERTIES ENVIRONMENT ${quick_sanitizer})

find_package(Python3 REQUIRED)
file(GLOB cli_tests CONFIGURE_DEPENDS cli/test_*.py)
if(MFD_SANITIZE)
  # These measure memory, install the build, read the large data sets, need the Python module or run no tool.
  list(FILTER cli_tests EXCLUDE REGEX "test_(limits|install|data|python|layers)")
endif()
foreach(script IN LISTS cli_tests)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME cli.${name} COMMAND Python3::Interpreter -B run.py ${name} ${CMAKE_CURRENT_BINARY_DIR}/${name}.skipped
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/cli)
  set_tests_properties(cli.${name} PROPERTIES ENVIRONMENT "MFD_BUILD=${PROJECT_BINARY_DIR};MFD_SANITIZE=${MFD_SANITIZE};${quick_sanitizer}"
                       TIMEOUT 900 SKIP_RETURN_CODE 77)
  # The long ones start first, so that no core is idle at the end.
  if(name MATCHES "install|limits|data")
    set_tests_properties(cli.${name} PROPERTIES COST 100)
  endif()
endforeach()
