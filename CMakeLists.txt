# Builds the library with cargo, for a game that uses FetchContent or add_subdirectory. It defines the
# same targets as find_package does with a release package: modio_dl::modio_dl (shared) and
# modio_dl::static. It cannot cross-compile.
cmake_minimum_required(VERSION 3.16)
project(modio_dl LANGUAGES C)

option(MODIO_DL_VENDORED_OPENSSL "Build OpenSSL into the library (needs perl and make)" OFF)
if(CMAKE_CROSSCOMPILING)
  message(FATAL_ERROR "modio_dl: to cross-compile, use find_package with a release package from `cargo xtask dist`")
endif()
find_program(MODIO_DL_CARGO cargo HINTS "$ENV{HOME}/.cargo/bin")
if(NOT MODIO_DL_CARGO)
  message(FATAL_ERROR "modio_dl: cargo was not found. Install Rust, or use find_package with a release package")
endif()

set(MODIO_DL_INCLUDE_DIRS "${PROJECT_SOURCE_DIR}/include" "${PROJECT_SOURCE_DIR}/bindings/cpp")
set(built "${PROJECT_BINARY_DIR}/cargo/release")
set(MODIO_DL_STATIC "${built}/${CMAKE_STATIC_LIBRARY_PREFIX}modio_dl${CMAKE_STATIC_LIBRARY_SUFFIX}")
if(WIN32)
  set(MODIO_DL_SHARED "${built}/modio_dl.dll")
  set(MODIO_DL_IMPORT "${built}/${CMAKE_IMPORT_LIBRARY_PREFIX}modio_dl.dll${CMAKE_STATIC_LIBRARY_SUFFIX}")
else()
  set(MODIO_DL_SHARED "${built}/libmodio_dl${CMAKE_SHARED_LIBRARY_SUFFIX}")
endif()

if(APPLE)
  # Up to Rust 1.97, a stripped dylib does not load on macOS 27 (rust-lang/rust#157750).
  set(modio_dl_no_strip "--config=profile.release.strip=false")
endif()

add_custom_target(modio_dl_cargo
  COMMAND "${MODIO_DL_CARGO}" build --release --locked --package modio-dl ${modio_dl_no_strip}
          --target-dir "${PROJECT_BINARY_DIR}/cargo"
          "$<$<BOOL:${MODIO_DL_VENDORED_OPENSSL}>:--features=vendored>"
  BYPRODUCTS "${MODIO_DL_SHARED}" "${MODIO_DL_STATIC}" ${MODIO_DL_IMPORT}
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMAND_EXPAND_LISTS USES_TERMINAL VERBATIM)

include(packaging/modio_dl-targets.cmake)
add_dependencies(modio_dl::modio_dl modio_dl_cargo)
add_dependencies(modio_dl::static modio_dl_cargo)
if(UNIX AND NOT APPLE AND NOT MODIO_DL_VENDORED_OPENSSL)
  target_link_libraries(modio_dl::static INTERFACE ssl crypto)
endif()
