# Before policy CMP0110, which is the project's to set, a test's name cannot hold these characters.
function(_segsim_plain_name result name)
  string(REGEX REPLACE "[][ \t()#\"$\\]" "_" name "${name}")
  set(${result} "${name}" PARENT_SCOPE)
endfunction()

# segsim_add_scenarios(FOLDER [NAME name] [FIRMWARE target-or-file])
#
# Makes each *.segsim.json under FOLDER a CTest test called NAME/SCENARIO, with the label "segsim",
# and adds the target NAME-update, which rewrites their goldens. NAME is the folder's own by default.
# FIRMWARE takes the place of the program or AVR binary that each scenario names.
function(segsim_add_scenarios folder)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "NAME;FIRMWARE" "")
  if(given_UNPARSED_ARGUMENTS OR given_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "segsim_add_scenarios takes FOLDER [NAME name] [FIRMWARE target], not: ${ARGV}")
  endif()
  get_filename_component(folder "${folder}" ABSOLUTE)
  if(NOT given_NAME)
    get_filename_component(given_NAME "${folder}" NAME)
  endif()
  _segsim_plain_name(prefix "${given_NAME}")

  # The folder's own name must not be read as a pattern. `segsim test` passes over hidden names too.
  string(REGEX REPLACE "([][*?])" "[\\1]" pattern "${folder}")
  file(GLOB_RECURSE scenarios RELATIVE "${folder}" CONFIGURE_DEPENDS "${pattern}/*.segsim.json")
  list(FILTER scenarios EXCLUDE REGEX "(^|/)\\.")

  # The firmware that saves the first scenario must still build, so this fails only as a test.
  if(NOT scenarios)
    add_test(NAME "${prefix}/no-scenario" COMMAND ${SEGSIM_LAUNCHER} $<TARGET_FILE:segsim::program> test "${folder}")
    set_tests_properties("${prefix}/no-scenario" PROPERTIES LABELS segsim)
  endif()

  set(command ${SEGSIM_LAUNCHER} $<TARGET_FILE:segsim::program> test
    --artifacts "${CMAKE_CURRENT_BINARY_DIR}/${prefix}-failures")
  if(TARGET "${given_FIRMWARE}")
    list(APPEND command --firmware $<TARGET_FILE:${given_FIRMWARE}>)
  elseif(given_FIRMWARE)
    get_filename_component(file "${given_FIRMWARE}" ABSOLUTE BASE_DIR "${CMAKE_CURRENT_BINARY_DIR}")
    list(APPEND command --firmware "${file}")
  endif()

  foreach(scenario IN LISTS scenarios)
    string(REGEX REPLACE "\\.segsim\\.json$" "" stem "${scenario}")
    _segsim_plain_name(test "${prefix}/${stem}")
    add_test(NAME "${test}" COMMAND ${command} -- "${scenario}" WORKING_DIRECTORY "${folder}")
    set_tests_properties("${test}" PROPERTIES LABELS segsim)
  endforeach()
  string(REGEX REPLACE "[^A-Za-z0-9_.+-]" "-" update "${prefix}-update")
  add_custom_target(${update} COMMAND ${command} --update . WORKING_DIRECTORY "${folder}" VERBATIM)
endfunction()
