# A host test, and the counter of ../host for three HALs with its scenarios, all run by CTest:
#
#   cmake -S . -B build && cmake --build build && ctest --test-dir build
#
# If segsim is under a prefix of your own, add -DCMAKE_PREFIX_PATH=PREFIX to the first command.
cmake_minimum_required(VERSION 3.20)
project(display_tests C CXX)
enable_testing()

find_package(segsim REQUIRED)

add_executable(test_pixels test_pixels.c)
target_link_libraries(test_pixels PRIVATE segsim::segsim)
add_test(NAME pixels COMMAND test_pixels)

add_executable(stm32_counter ../host/stm32/main.c)
target_link_libraries(stm32_counter PRIVATE segsim::stm32)
segsim_add_scenarios(../host/stm32 FIRMWARE stm32_counter)

add_executable(arduino_counter ../host/arduino/counter.ino)
set_source_files_properties(../host/arduino/counter.ino PROPERTIES LANGUAGE CXX)
target_link_libraries(arduino_counter PRIVATE segsim::arduino)
segsim_add_scenarios(../host/arduino FIRMWARE arduino_counter)

add_executable(zephyr_counter ../host/zephyr/main.c)
target_include_directories(zephyr_counter PRIVATE ../host/zephyr)
target_link_libraries(zephyr_counter PRIVATE segsim::zephyr)
segsim_add_scenarios(../host/zephyr FIRMWARE zephyr_counter)
