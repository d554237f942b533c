# A game that fetches the library from the git URL in REPOSITORY. The suite `install` builds it.
cmake_minimum_required(VERSION 3.16)
project(game C)

include(FetchContent)
FetchContent_Declare(modio_dl GIT_REPOSITORY "${REPOSITORY}" GIT_TAG main)
FetchContent_MakeAvailable(modio_dl)

add_executable(login "${modio_dl_SOURCE_DIR}/examples-c/login.c")
target_link_libraries(login PRIVATE modio_dl::modio_dl)
add_executable(login_static "${modio_dl_SOURCE_DIR}/examples-c/login.c")
target_link_libraries(login_static PRIVATE modio_dl::static)
