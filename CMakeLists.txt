cmake_minimum_required(VERSION 3.18...4.0)
project(spantig LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/core/*.cpp)
# NOMINSIZE: nanobind would otherwise optimise the kernels for size.
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${core_sources})
target_include_directories(_core PRIVATE src/core)
target_link_libraries(_core PRIVATE Threads::Threads)
# Without fused multiply-add, x86-64 and ARM round alike.
target_compile_options(_core PRIVATE -Wall -Wextra -ffp-contract=off)
option(SPANTIG_SANITIZE "Stop at any bad access or undefined behaviour" OFF)
if(SPANTIG_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_core PRIVATE ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE ${sanitizers})
endif()
install(TARGETS _core LIBRARY DESTINATION spantig)

# The wheel carries the workflow, laid out as in a clone.
install(DIRECTORY config envs resources scripts workflow DESTINATION spantig/bundle
        PATTERN __pycache__ EXCLUDE)
