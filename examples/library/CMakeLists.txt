cmake_minimum_required(VERSION 3.18)
project(decompose_example LANGUAGES CXX)

find_package(mfd REQUIRED)
add_executable(decompose decompose.cpp)
target_link_libraries(decompose PRIVATE mfd::mfd)
