cmake_minimum_required(VERSION 3.20...3.31)
project(eigenflow LANGUAGES CXX)

set(EIGENFLOW_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Threads REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -c "import boost_headers; print(boost_headers.__path__[0])"
  OUTPUT_VARIABLE BOOST_PACKAGE OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS cpp/*.cpp)
nanobind_add_module(_core NOMINSIZE NOSTRIP ${SOURCES})
# Most of the time goes into Boost's and nanobind's headers, so each folder is compiled as one.
set_target_properties(_core PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source IN LISTS SOURCES)
  cmake_path(GET source PARENT_PATH folder)
  cmake_path(GET folder FILENAME group)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
endforeach()
target_include_directories(_core PRIVATE cpp)
target_include_directories(_core SYSTEM PRIVATE "${BOOST_PACKAGE}/include")
target_link_libraries(_core PRIVATE Threads::Threads)

if(NOT MSVC)
  # Fused multiply-adds would make the radii differ from one processor to the next.
  target_compile_options(_core PRIVATE -Wall -Wextra -ffp-contract=off -fno-math-errno)
endif()
if(EIGENFLOW_SANITIZE)
  target_compile_options(_core PRIVATE -O1 -g -fsanitize=${EIGENFLOW_SANITIZE}
                                       -fno-sanitize-recover=undefined)
  target_compile_definitions(_core PRIVATE _GLIBCXX_ASSERTIONS)
  target_link_options(_core PRIVATE -fsanitize=${EIGENFLOW_SANITIZE})
endif()

install(TARGETS _core LIBRARY DESTINATION eigenflow)
