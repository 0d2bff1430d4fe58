cmake_minimum_required(VERSION 3.18...4.0)
project(spantig LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

# The files of a folder are compiled as one, since most of the time goes into the standard headers.
# So names in their anonymous namespaces must differ.
file(GLOB_RECURSE kernel_sources CONFIGURE_DEPENDS src/core/*.cpp)
foreach(source IN LISTS kernel_sources)
  get_filename_component(folder "${source}" DIRECTORY)
  get_filename_component(folder "${folder}" NAME)
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
endforeach()
file(GLOB binding_sources CONFIGURE_DEPENDS src/core/bindings/*.cpp)
list(REMOVE_ITEM kernel_sources ${binding_sources})

# The kernels never see nanobind, whose path changes with each pip install and would rebuild them.
add_library(kernels OBJECT ${kernel_sources})
set_target_properties(kernels PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(kernels PUBLIC src/core)
target_link_libraries(kernels PUBLIC Threads::Threads)
# Without fused multiply-add, x86-64 and ARM round alike.
target_compile_options(kernels PUBLIC -Wall -Wextra -ffp-contract=off)
# As nanobind does for the module.
target_compile_options(kernels PRIVATE $<$<CONFIG:Release>:-fno-stack-protector>)

# NOMINSIZE: nanobind would otherwise optimise the kernels that are in headers for size.
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${binding_sources})
target_link_libraries(_core PRIVATE kernels)
set_target_properties(kernels _core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

option(SPANTIG_SANITIZE "Stop at any bad access or undefined behaviour" OFF)
if(SPANTIG_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(kernels PUBLIC ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE ${sanitizers})
endif()
install(TARGETS _core LIBRARY DESTINATION spantig)

# The wheel carries the workflow, laid out as in a clone.
install(DIRECTORY config envs resources scripts workflow DESTINATION spantig/bundle
        PATTERN __pycache__ EXCLUDE)
