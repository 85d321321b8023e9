cmake_minimum_required(VERSION 3.18...4.1)
project(quadext LANGUAGES CXX)

option(QUADEXT_WERROR "Treat warnings as errors" OFF)

if(WIN32)
  message(FATAL_ERROR "The core needs the vector types of GCC or Clang, and dlopen.")
elseif(NOT CMAKE_SIZEOF_VOID_P EQUAL 8)
  message(FATAL_ERROR "The core needs a 64-bit processor.")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

add_library(settings INTERFACE)
target_include_directories(settings INTERFACE core)
# Every product that is fused is exact, or is rounded to an integer next, so fusing changes nothing.
target_compile_options(settings INTERFACE -ffp-contract=fast -Wall -Wextra -Wconversion
                       $<$<BOOL:${QUADEXT_WERROR}>:-Werror>)

nanobind_add_module(_quadext NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN quadext
  core/threads.cpp
  core/finite/characteristic.cpp
  core/finite/elimination.cpp
  core/finite/field.cpp
  core/finite/gauss.cpp
  core/finite/layout.cpp
  core/finite/minors.cpp
  core/finite/tables.cpp
  core/integers/arrays.cpp
  core/integers/library.cpp
  core/integers/limbs.cpp
  core/integers/lowest_terms.cpp
  core/integers/tower.cpp
  core/python/arrays.cpp
  core/python/finite.cpp
  core/python/lanes.cpp
  core/python/module.cpp
  core/python/numbers.cpp
  core/python/tower.cpp)
target_link_libraries(_quadext PRIVATE settings Threads::Threads ${CMAKE_DL_LIBS})

# The kernels for one instruction set: the doubles in a vector, the tile of sums that fits the
# registers, and then any flags.
function(add_lanes name width tile_rows tile_columns)
  string(TOUPPER ${name} capitals)
  add_library(${name} OBJECT core/finite/instance.cpp core/lanes/instance.cpp)
  target_compile_definitions(${name} PRIVATE QUADEXT_KERNELS=${name}_kernels QUADEXT_WIDTH=${width}
                             QUADEXT_SET=${name} QUADEXT_IS_${capitals}
                             QUADEXT_TILE_ROWS=${tile_rows} QUADEXT_TILE_COLUMNS=${tile_columns})
  target_compile_options(${name} PRIVATE ${ARGN})
  target_link_libraries(${name} PRIVATE settings)
  target_link_libraries(_quadext PRIVATE ${name})
  target_compile_definitions(_quadext PRIVATE QUADEXT_HAS_${capitals})
endfunction()

set(processor "${CMAKE_SYSTEM_PROCESSOR}")
if(CMAKE_OSX_ARCHITECTURES)
  set(processor "${CMAKE_OSX_ARCHITECTURES}")
endif()

# AVX2 is linked last. Of an inline function that two files share, the linker keeps the first copy,
# so no code that every processor runs is taken from that file.
add_lanes(portable 2 3 3)
if(processor MATCHES "^(x86_64|amd64|AMD64)$")
  add_lanes(avx2 4 3 4 -mavx2 -mfma -mpclmul)
elseif(processor MATCHES "^(aarch64|arm64|ARM64)$")
  add_lanes(neon 2 4 6)
endif()

install(TARGETS _quadext LIBRARY DESTINATION .)
if(SKBUILD_STATE STREQUAL "editable")
  file(WRITE "${PROJECT_BINARY_DIR}/quadext.pth" "${PROJECT_SOURCE_DIR}\n")
  install(FILES "${PROJECT_BINARY_DIR}/quadext.pth" DESTINATION .)
endif()
