# Builds the C examples. Run this command in an unpacked release package:
#   cmake -S examples -B build -DCMAKE_PREFIX_PATH="$PWD" && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(modio_dl_examples C)

find_package(modio_dl 0.5 REQUIRED)

add_executable(login login.c)
target_link_libraries(login PRIVATE modio_dl::modio_dl)

add_executable(screen screen.c)
target_link_libraries(screen PRIVATE modio_dl::modio_dl)

add_executable(stored_token stored_token.c)
target_link_libraries(stored_token PRIVATE modio_dl::modio_dl)

if(TARGET modio_dl::static)
  add_executable(login_static login.c)
  target_link_libraries(login_static PRIVATE modio_dl::static)
endif()
