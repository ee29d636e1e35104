cmake_minimum_required(VERSION 3.19)
project(perception_schemas LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

function(ask_node result)
  execute_process(COMMAND node ${ARGN} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
    OUTPUT_VARIABLE answer OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\n" ";" answer "${answer}")
  set(${result} ${answer} PARENT_SCOPE)
endfunction()

ask_node(sources native/sources.cjs)
ask_node(addon_api -p "require('path').resolve(require('node-addon-api').include_dir)")
ask_node(api_headers -p "require('node-api-headers').include_dir")

add_library(${PROJECT_NAME} MODULE ${sources})
set_target_properties(${PROJECT_NAME} PROPERTIES PREFIX "" SUFFIX ".node")
target_include_directories(${PROJECT_NAME} PRIVATE native)
target_include_directories(${PROJECT_NAME} SYSTEM PRIVATE ${addon_api} ${api_headers})
target_compile_definitions(${PROJECT_NAME} PRIVATE
  NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
# Without errno and traps, loops vectorise; without contraction, every kernel set rounds alike.
target_compile_options(${PROJECT_NAME} PRIVATE
  -Wall -Wextra -Werror -fno-math-errno -fno-trapping-math -ffp-contract=off -fno-strict-aliasing)
# Process-wide state must outlive the worker thread that happened to load the addon first.
target_link_options(${PROJECT_NAME} PRIVATE -Wl,-z,nodelete)
