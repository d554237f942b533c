# Defines the library's targets. modio_dl-config.cmake and the repository's CMakeLists.txt include this
# file after setting MODIO_DL_INCLUDE_DIRS, MODIO_DL_SHARED, MODIO_DL_IMPORT and MODIO_DL_STATIC.
add_library(modio_dl::modio_dl SHARED IMPORTED GLOBAL)
set_target_properties(modio_dl::modio_dl PROPERTIES
  IMPORTED_LOCATION "${MODIO_DL_SHARED}"
  IMPORTED_IMPLIB "${MODIO_DL_IMPORT}"
  INTERFACE_INCLUDE_DIRECTORIES "${MODIO_DL_INCLUDE_DIRS}")

if(MODIO_DL_STATIC)
  add_library(modio_dl::static STATIC IMPORTED GLOBAL)
  set_target_properties(modio_dl::static PROPERTIES
    IMPORTED_LOCATION "${MODIO_DL_STATIC}"
    INTERFACE_INCLUDE_DIRECTORIES "${MODIO_DL_INCLUDE_DIRS}")
  if(WIN32)
    target_link_libraries(modio_dl::static INTERFACE ws2_32 crypt32 secur32 ncrypt bcrypt advapi32 userenv ntdll)
  elseif(APPLE)
    target_link_libraries(modio_dl::static INTERFACE "-framework Security" "-framework CoreFoundation")
  else()
    target_link_libraries(modio_dl::static INTERFACE pthread dl m)
  endif()
endif()
