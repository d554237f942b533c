# find_package(modio_dl) reads this file in a release package. It defines the targets
# modio_dl::modio_dl (shared) and modio_dl::static.
if(TARGET modio_dl::modio_dl)
  return()
endif()

get_filename_component(MODIO_DL_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(MODIO_DL_INCLUDE_DIRS "${MODIO_DL_PREFIX}/include")
if(WIN32)
  set(MODIO_DL_SHARED "${MODIO_DL_PREFIX}/bin/modio_dl.dll")
  set(MODIO_DL_IMPORT "${MODIO_DL_PREFIX}/lib/modio_dl.lib")
else()
  set(MODIO_DL_SHARED "${MODIO_DL_PREFIX}/lib/libmodio_dl${CMAKE_SHARED_LIBRARY_SUFFIX}")
endif()
# MSVC cannot link the Windows static library, because MinGW built it. Android has no static library.
if(NOT MSVC AND NOT ANDROID)
  set(MODIO_DL_STATIC "${MODIO_DL_PREFIX}/lib/libmodio_dl.a")
endif()
include("${CMAKE_CURRENT_LIST_DIR}/modio_dl-targets.cmake")
